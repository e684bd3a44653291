using System.Collections.Immutable;
using System.Runtime.InteropServices;
using ActorReplicas.Protocols.WinFs;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>The stored form of a WinFS replica.</summary>
internal sealed class WinFsRows
{
    private const string KnowledgeRow = "knowledge";
    private const string ForgottenRow = "forgotten";
    private const string SharedRows = "predecessors/";

    // All that one incomplete session brings has the same predecessors, which after losses can list thousands of versions.
    // Spelt out in each row they would fill the square of the live data, so longer ones get a numbered row of their own.
    private const int LongestInRow = 16;

    private readonly Dictionary<Knowledge, (int Number, int Users)> _shared = [];
    private readonly Dictionary<ItemKey, Knowledge[]> _sharedBy = [];
    private int _lastNumber;

    public WinFsRows(ReplicaSetup setup, ItemTable table)
    {
        Known = setup.Values.GetValueOrDefault(KnowledgeRow) switch
        {
            KnowledgeValue kept => kept.Knowledge.Copy(),
            var other => Knowledge.FromJson(other?.ToJson()),
        };
        Forgotten = VersionVector.FromJson(setup.Values.GetValueOrDefault(ForgottenRow)?.ToJson());
        if (setup.Values.Count > 0)
            Load(setup, table);
    }

    /// <summary>The knowledge as last stored.</summary>
    public Knowledge Known { get; private set; }

    public VersionVector Forgotten { get; private set; }

    public void Save(Knowledge known, VersionVector forgotten, ItemTable table, IEffects effects)
    {
        if (known != Known)
            effects.StoreValue(KnowledgeRow, new KnowledgeValue(known));
        if (!ReferenceEquals(forgotten, Forgotten))
            effects.Store(ForgottenRow, forgotten.ToJson());
        Known = known;
        Forgotten = forgotten;

        foreach (var item in table.Changed!)
        {
            var value = table.Holding(item) switch
            {
                ({ } alone, null, _) => new AloneValue(alone),
                ({ } alone, { } predecessors, _) => new CopiesValue([new Copy(alone, predecessors)]),
                (_, _, { } siblings) => new CopiesValue([.. siblings]),
                _ => default(StoredValue),
            };
            effects.StoreValue(item.Row, effects is IValueEffects { KeepsValues: true } ? value : Share(item, value, effects));
        }

        table.Changed.Clear();
    }

    private void Load(ReplicaSetup setup, ItemTable table)
    {
        Dictionary<int, Knowledge> numbered = [];
        List<Copy[]> inConflict = [];
        foreach (var (key, value) in setup.Values)
        {
            if (value is AloneValue alone)
                table.AddSettled(alone.Version);
            else if (value is CopiesValue kept)
                Add([.. kept.Copies]);
            else if (key.StartsWith(ItemKey.RowPrefix, StringComparison.Ordinal))
                Add(Read(setup.Items[key[ItemKey.RowPrefix.Length..]], value.ToJson()));
        }

        // The order of the items in conflict shows in messages, so it must not depend on the order of the rows.
        foreach (var siblings in inConflict.OrderBy(siblings => siblings[0].Version.Item.Name, StringComparer.Ordinal))
            table.Set(siblings[0].Version.Item, siblings);
        table.Settle(Known);

        void Add(Copy[] copies)
        {
            if (copies is [var only])
                table.Set(only.Version.Item, only);
            else
                inConflict.Add(copies);
        }

        Copy[] Read(ItemKey item, JToken row) => [.. row.Select(json => json["predecessors"] switch
        {
            null => new Copy(ItemVersion.FromJson(item, json), Known),
            JValue number => new Copy(ItemVersion.FromJson(item, json), ReadShared(item, (int)number)),
            _ => Copy.FromJson(item, json),
        })];

        Knowledge ReadShared(ItemKey item, int number)
        {
            if (!numbered.TryGetValue(number, out var predecessors))
                numbered[number] = predecessors = Knowledge.FromJson(setup.Values[SharedRow(number)].ToJson());
            _shared[predecessors] = (number, _shared.GetValueOrDefault(predecessors).Users + 1);
            _sharedBy[item] = [.. _sharedBy.GetValueOrDefault(item, []), predecessors];
            _lastNumber = Math.Max(_lastNumber, number);
            return predecessors;
        }
    }

    /// <summary>
    /// Replaces long predecessors by the numbers of their rows, and erases the rows that nothing needs any more.
    /// </summary>
    private StoredValue? Share(ItemKey item, StoredValue? value, IEffects effects)
    {
        _sharedBy.Remove(item, out var before);
        if (value is CopiesValue { Copies: var copies } && copies.Any(IsLong))
        {
            _sharedBy[item] = [.. copies.Where(IsLong).Select(copy => copy.Predecessors)];
            value = new StoredText(
                JsonValues.Compact(new JArray(copies.Select(copy => IsLong(copy) ? Refer(copy, effects) : copy.ToJson()))));
        }

        foreach (var predecessors in before ?? [])
        {
            ref var row = ref CollectionsMarshal.GetValueRefOrNullRef(_shared, predecessors);
            if (--row.Users > 0)
                continue;
            effects.StoreValue(SharedRow(row.Number), null);
            _shared.Remove(predecessors);
        }

        return value;
    }

    private JObject Refer(Copy copy, IEffects effects)
    {
        ref var row = ref CollectionsMarshal.GetValueRefOrAddDefault(_shared, copy.Predecessors, out var isStored);
        row.Users++;
        if (!isStored)
        {
            row.Number = ++_lastNumber;
            effects.StoreValue(SharedRow(row.Number), new KnowledgeValue(copy.Predecessors));
        }

        var json = copy.Version.ToJson();
        json["predecessors"] = row.Number;
        return json;
    }

    private static bool IsLong(Copy copy) => copy.Predecessors.Size > LongestInRow;

    private static string SharedRow(int number) => FormattableString.Invariant($"{SharedRows}{number}");

    private sealed record KnowledgeValue(Knowledge Knowledge) : StoredValue
    {
        public override JToken ToJson() => Knowledge.ToJson();
    }

    /// <summary>A version for whose predecessors the replica's knowledge stands.</summary>
    private sealed record AloneValue(ItemVersion Version) : StoredValue
    {
        public override JToken ToJson() => new JArray(Version.ToJson());
    }

    private sealed record CopiesValue(ImmutableArray<Copy> Copies) : StoredValue
    {
        public override JToken ToJson() => new JArray(Copies.Select(copy => copy.ToJson()));
    }
}
