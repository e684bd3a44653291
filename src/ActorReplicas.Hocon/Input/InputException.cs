namespace ActorReplicas.Hocon;

/// <summary>Input was refused. The message lists the mistakes, one on each line.</summary>
public sealed class InputException : Exception
{
    /// <summary>Refuses input for several mistakes.</summary>
    public InputException(IReadOnlyList<InputError> errors)
        : base(string.Join('\n', errors)) => Errors = errors;

    /// <summary>Refuses input for one mistake.</summary>
    public InputException(SourcePosition position, string message, string? fix = null)
        : this([new InputError(position, message, fix)])
    {
    }

    /// <summary>The mistakes, each with its place.</summary>
    public IReadOnlyList<InputError> Errors { get; }
}
