using System.Collections.Immutable;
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
    private Batch<SyncMessage> _messages;
    private Batch<Fact> _facts;
    private Batch<Row> _rows;
    private Batch<string> _reached;

    public bool IsStoring => owner is not null;

    public bool KeepsValues => keepsValues;

    /// <summary>See <see cref="Answer.IsDone"/>.</summary>
    public bool IsDone { get; set; }

    public bool HasNews => _facts.Count + _rows.Count + _reached.Count > 0;

    void IEffects.ExpectToSend(int messages) => _messages.Expect(messages);

    public void Send(SyncMessage message) => _messages.Add(message);

    public void Store(string key, JToken? value)
    {
        if (owner is not null)
            _rows.Add(Row.Of(owner, key, value));
    }

    public void Store(string key, StoredValue? value) => _rows.Add(new Row(owner!, key, value));

    public void Observe(Fact fact) => _facts.Add(fact);

    public ImmutableArray<Fact> TakeFacts() => _facts.Take();

    public void Reached(string path) => _reached.Add(path);

    public ImmutableArray<SyncMessage> TakeMessages() => _messages.Take();

    public Report TakeReport(Command? command, Deliver? delivery, string? failure) => new(replica)
    {
        Command = command,
        Delivery = delivery,
        Facts = _facts.Take(),
        Rows = _rows.Take(),
        Reached = _reached.Take(),
        Failure = failure,
    };
}
