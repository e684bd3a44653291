namespace ActorReplicas.Emulator;

/// <summary>The names under which violations are reported.</summary>
internal static class Check
{
    public const string Convergence = "convergence";
    public const string NoLostUpdate = "no-lost-update";
    public const string ConflictAccuracy = "conflict-accuracy";
    public const string Knowledge = "knowledge";
    public const string AtMostOnce = "at-most-once";
    public const string NoResurrection = "no-resurrection";
    public const string ProtocolError = "protocol-error";
    public const string Expect = "expect";
}
