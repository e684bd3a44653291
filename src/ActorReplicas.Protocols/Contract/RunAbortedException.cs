namespace ActorReplicas.Protocols;

/// <summary>
/// Ends a run from inside a replica, for a reason that is no fault of the protocol's and may differ between machines.
/// </summary>
internal class RunAbortedException(string message) : Exception(message);
