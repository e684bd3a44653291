using System.Collections.Immutable;
using System.Runtime.InteropServices;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Replicas;

/// <summary>Gathers the effects of one input into messages for the fabric and a report for the observer.</summary>
/// <param name="replica">The replica.</param>
/// <param name="owner">The owner of its rows, or null if nothing could read them back.</param>
/// <param name="keepsValues">Whether its rows stay in memory.</param>
internal sealed class Effects(int replica, string? owner, bool keepsValues = false) : IEffects, IValueEffects
{
    private readonly List<SyncMessage> _messages = [];
    private readonly List<Row> _rows = [];
    private readonly List<string> _reached = [];

    public bool IsStoring => owner is not null;

    public bool KeepsValues => keepsValues;

    public List<Fact> Facts { get; } = [];

    /// <summary>See <see cref="Answer.IsDone"/>.</summary>
    public bool IsDone { get; set; }

    public bool HasNews => Facts.Count + _rows.Count + _reached.Count > 0;

    public void Send(SyncMessage message) => _messages.Add(message);

    public void Store(string key, JToken? value)
    {
        if (owner is not null)
            _rows.Add(Row.Of(owner, key, value));
    }

    public void Store(string key, StoredValue? value) => _rows.Add(new Row(owner!, key, value));

    public void Observe(Fact fact) => Facts.Add(fact);

    public void Reached(string path) => _reached.Add(path);

    public ImmutableArray<SyncMessage> TakeMessages() => Take(_messages);

    public Report TakeReport(Command? command, Deliver? delivery, string? failure) => new(replica)
    {
        Command = command,
        Delivery = delivery,
        Facts = Take(Facts),
        Rows = Take(_rows),
        Reached = Take(_reached),
        Failure = failure,
    };

    /// <summary>Empties the list.</summary>
    public static ImmutableArray<T> Take<T>(List<T> list)
    {
        if (list.Count == 0)
            return [];
        var taken = list.ToArray();
        list.Clear();
        return ImmutableCollectionsMarshal.AsImmutableArray(taken);
    }
}
