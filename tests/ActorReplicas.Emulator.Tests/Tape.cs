using ActorReplicas.Emulator.Storage;

namespace ActorReplicas.Emulator.Tests;

/// <summary>A store that outlives its run and keeps every event, so that a test can cut it short as a kill would.</summary>
internal sealed class Tape : IStore
{
    private readonly List<IReadOnlyList<Row>> _events = [];
    private readonly MemoryStore _rows = new();

    public bool OutlivesRun => true;

    public int Count => _events.Count;

    public long Size => _rows.Size;

    public IReadOnlyDictionary<string, string> Read(string owner) => _rows.Read(owner);

    public void Append(IReadOnlyList<Row> rows)
    {
        _events.Add(rows);
        _rows.Append(rows);
    }

    public Tape CutAfter(int events)
    {
        var tape = new Tape();
        _events[..events].ForEach(tape.Append);
        return tape;
    }
}
