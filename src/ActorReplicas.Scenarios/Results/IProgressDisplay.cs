namespace ActorReplicas.Scenarios;

/// <summary>Where long work shows how far it has come, and learns that it should stop.</summary>
internal interface IProgressDisplay
{
    CancellationToken Cancellation { get; }

    /// <summary>Does the work, which reports the share done, from 0 to 1.</summary>
    T WithProgress<T>(string label, Func<Action<double>, T> work);
}
