namespace ActorReplicas.Protocols;

/// <summary>An immutable claim of which versions a replica has seen.</summary>
public interface IKnowledge
{
    /// <summary>How many (site, counter) pairs it takes to write down.</summary>
    int Size { get; }

    /// <summary>Whether the replica claims to hold this version or to have superseded it.</summary>
    bool Contains(ItemKey item, VersionId version);

    /// <summary>Whether another replica of the same protocol claims exactly the same.</summary>
    bool SameAs(IKnowledge other);

    /// <summary>A short text for traces and reports.</summary>
    string Describe(Func<int, string> siteName);
}
