using System.Collections.Immutable;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Actors;

/// <summary>
/// Replica to observer: all that followed from one command or one batch of messages. Empty parts stay null. The observer hands it
/// back to be filled again, so a judge must not keep it.
/// </summary>
internal sealed class Report
{
    public int Replica { get; set; }

    public Command? Command { get; set; }

    public Session? Session { get; set; }

    /// <summary>The messages that arrived, if any of them carried data.</summary>
    public SyncMessage[] Messages { get; set; } = [];

    public List<Sighting> Sightings { get; } = [];

    public List<Fact>? Facts { get; set; }

    public List<(string Key, JToken? Value)>? Rows { get; set; }

    public List<string>? Reached { get; set; }

    /// <summary>The replica's knowledge afterwards, when a version was lost on the way or turned down on arrival.</summary>
    public IKnowledge? Claims { get; set; }

    /// <summary>The data that the session lost, when it has just ended.</summary>
    public IReadOnlyList<DataMessage>? Lost { get; set; }

    /// <summary>The replica's state afterwards, for a trace that asks for it.</summary>
    public JObject? State { get; set; }

    public Exception? Failure { get; set; }

    public void Clear()
    {
        Sightings.Clear();
        (Command, Session, Messages, Facts, Rows, Reached) = (null, null, [], null, null, null);
        (Claims, Lost, State, Failure) = (null, null, null, null);
    }
}

/// <summary>What a replica holds of an item just after an input, read from the replica and not told by it.</summary>
/// <param name="Item">The item.</param>
/// <param name="Held">Its versions there now.</param>
/// <param name="Arrived">The version that the input brought, if it was a data message.</param>
/// <param name="Conflict">Whether the replica said that it found a conflict.</param>
internal readonly record struct Sighting(ItemKey Item, ImmutableArray<ItemVersion> Held, ItemVersion? Arrived, bool Conflict);
