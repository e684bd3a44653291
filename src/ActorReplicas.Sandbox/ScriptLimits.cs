namespace ActorReplicas.Sandbox;

/// <summary>The bounds on one execution. They count work and never time, so a script passes or fails alike everywhere.</summary>
internal static class ScriptLimits
{
    public const int Steps = 200_000;

    /// <summary>Characters in a script or one of its strings.</summary>
    public const int TextLength = 1 << 18;

    /// <summary>Characters and array slots that a script may produce in all.</summary>
    public const long Size = 50_000_000;

    public const int ArrayLength = 100_000;

    public const int CallDepth = 64;

    /// <summary>Nesting of a script's syntax, and of the values that it returns.</summary>
    public const int Nesting = 200;
}

/// <summary>A script failed, in a way that it would anywhere with the same input.</summary>
internal sealed class ScriptFailure(string message) : Exception(message);
