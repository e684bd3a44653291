using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage;

/// <summary>Something that a replica holds, as a table whose rows are worked out as they are read.</summary>
internal sealed record Listing(string Name, IReadOnlyList<string> Columns, long Count, IEnumerable<IEnumerable<JToken?>> Rows)
{
    public static Listing Of<T>(
        string name, IReadOnlyList<string> columns, IReadOnlyCollection<T> entries, Func<T, IEnumerable<JToken?>> row) =>
        new(name, columns, entries.Count, entries.Select(row));
}

/// <summary>What <c>inspect</c> asks of a stored replica beyond its contents.</summary>
/// <param name="Query">A query whose result takes the place of the contents.</param>
/// <param name="View">The view to read.</param>
internal sealed record ListingOptions(string? Query = null, string? View = null);
