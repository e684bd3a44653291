namespace ActorReplicas.Protocols;

/// <summary>The part that a message plays in a session.</summary>
public enum MessageKind
{
    /// <summary>Opens the session with the receiver's knowledge.</summary>
    Init,

    /// <summary>Carries an item or a write.</summary>
    Data,

    /// <summary>Ends the session.</summary>
    Complete,

    /// <summary>Anything else, such as a challenge or a commit notice.</summary>
    Control,
}

/// <summary>An immutable message between the two ends of a session.</summary>
/// <param name="kind">The part that it plays.</param>
public abstract class SyncMessage(MessageKind kind)
{
    /// <summary>The part that it plays.</summary>
    public MessageKind Kind { get; } = kind;

    /// <summary>How many (site, counter) pairs it carries.</summary>
    public virtual int MetadataSize => 0;

    /// <summary>The name by which a scripted pull can <c>lose</c> it, if any.</summary>
    public virtual string? Subject => null;

    /// <summary>What the run's digest takes from it besides its kind and size. It must be the same in every process.</summary>
    public virtual ulong Fingerprint => 0;

    /// <summary>Whether it is the last of what the sender has to say for now. A scripted or random cut needs to know.</summary>
    internal virtual bool EndsAnswer => Kind == MessageKind.Complete;

    /// <summary>The bytes of the values that it carries.</summary>
    internal virtual long DataBytes => 0;

    /// <summary>A short text for traces and reports.</summary>
    public abstract string Describe(Func<int, string> siteName);
}

/// <summary>The receiver's opening message.</summary>
/// <param name="knowledge">What the receiver need not be sent.</param>
public class InitMessage(IKnowledge knowledge) : SyncMessage(MessageKind.Init)
{
    /// <summary>What the receiver need not be sent.</summary>
    public IKnowledge Knowledge { get; } = knowledge;

    /// <inheritdoc/>
    public override int MetadataSize => Knowledge.Size;

    /// <inheritdoc/>
    public override string Describe(Func<int, string> siteName) => $"init {Knowledge.Describe(siteName)}";
}

/// <summary>One version of one item.</summary>
/// <param name="version">The version sent.</param>
public class DataMessage(ItemVersion version) : SyncMessage(MessageKind.Data)
{
    /// <summary>The version sent.</summary>
    public ItemVersion Version { get; } = version;

    /// <inheritdoc/>
    public override int MetadataSize => 1;

    /// <inheritdoc/>
    public sealed override string Subject => Version.Item.Name;

    /// <inheritdoc/>
    public sealed override ulong Fingerprint => Version.Fingerprint;

    internal sealed override long DataBytes => Version.Content.Bytes;

    /// <inheritdoc/>
    public override string Describe(Func<int, string> siteName) => $"data {Version.Item} = {Version.Describe(siteName)}";
}

/// <summary>The sender's last message.</summary>
public class CompleteMessage() : SyncMessage(MessageKind.Complete)
{
    /// <inheritdoc/>
    public override string Describe(Func<int, string> siteName) => "complete";
}
