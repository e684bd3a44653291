namespace ActorReplicas.DataFiles;

/// <summary>A time during which two nodes can reach each other. A is below B.</summary>
internal sealed record Contact(int A, int B, TimeSpan Start, TimeSpan End);

/// <summary>Contacts sorted by start and then by pair. Together they span the time from zero to Duration.</summary>
internal sealed record ContactTrace(Graph Graph, IReadOnlyList<Contact> Contacts, TimeSpan Duration)
{
    /// <summary>The time in the file that became zero. Dates count from 1970.</summary>
    public TimeSpan Origin { get; init; }
}
