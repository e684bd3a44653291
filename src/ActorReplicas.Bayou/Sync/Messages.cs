using ActorReplicas.Bayou.Access;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou.Sync;

/// <summary>The receiver's C and F vectors and, under access control, its response to the sender's challenge.</summary>
internal sealed class BayouInit(BayouKnowledge known, IReadOnlyList<Proof> response) : InitMessage(known)
{
    public BayouKnowledge Known { get; } = known;

    public IReadOnlyList<Proof> Response { get; } = response;
}

/// <summary>Which of the sender's answers a message is part of, and where in it.</summary>
internal readonly record struct Place(ulong Answer, int Index);

/// <summary>A part of the sender's log.</summary>
internal abstract class LogMessage(MessageKind kind, Place place) : SyncMessage(kind)
{
    public Place Place { get; } = place;

    public override int MetadataSize => 1;
}

/// <summary>A write that the receiver lacks, with its commit number if it has one.</summary>
internal sealed class WriteMessage(Place place, LogEntry entry) : LogMessage(MessageKind.Data, place)
{
    public LogEntry Entry { get; } = entry;

    internal override long DataBytes => Entry.Write.Bytes;

    public override string? Subject => Entry.Write.Body.Name;

    public override ulong Fingerprint => Decision.Of(Entry).MixedInto(Entry.Write.Fingerprint);

    public override string Describe(Func<int, string> siteName) =>
        $"write {Entry.Write.Describe(siteName)}, {(Entry.Number == 0 ? "tentative" : Decision.Of(Entry).Verdict)}";
}

/// <summary>The commit number of a write that the receiver has.</summary>
internal sealed class CommitNotice(Place place, Decision decision) : LogMessage(MessageKind.Control, place)
{
    public Decision Decision { get; } = decision;

    public override ulong Fingerprint => Decision.MixedInto(0);

    public override string Describe(Func<int, string> siteName) =>
        $"notice {Decision.Write.Describe(siteName)}, {Decision.Verdict}";
}

/// <summary>For a receiver that lacks commits which the sender's log no longer holds.</summary>
internal sealed class CheckpointMessage(Place place, Checkpoint checkpoint) : LogMessage(MessageKind.Data, place)
{
    public Checkpoint Checkpoint { get; } = checkpoint;

    public override int MetadataSize => Checkpoint.Omitted.Size;

    internal override long DataBytes => Checkpoint.Bytes;

    public override ulong Fingerprint => Checkpoint.Omitted.MixedInto(Checkpoint.Data.Fingerprint);

    public override string Describe(Func<int, string> siteName) =>
        $"checkpoint at commit {Checkpoint.Number}, O {Checkpoint.Omitted.Describe(siteName)}";
}

/// <summary>Under access control the receiver speaks first with this, and shows its vectors only to a proven server.</summary>
internal sealed class ChallengeMessage(string challenge) : SyncMessage(MessageKind.Control)
{
    public string Challenge { get; } = challenge;

    public override string Describe(Func<int, string> siteName) => "challenge";
}

/// <summary>The sender's response, and its own challenge.</summary>
internal sealed class ResponseMessage(IReadOnlyList<Proof> response, string challenge) : SyncMessage(MessageKind.Control)
{
    public IReadOnlyList<Proof> Response { get; } = response;

    public string Challenge { get; } = challenge;

    public override string Describe(Func<int, string> siteName) => "response and challenge";
}

/// <summary>The receiver does not trust the sender, and asks it to complete the session.</summary>
internal sealed class FarewellMessage() : SyncMessage(MessageKind.Control)
{
    public override string Describe(Func<int, string> siteName) => "farewell";
}
