using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Gathers a file's mistakes so that they are reported together, and gives up at a screenful.</summary>
internal sealed class Mistakes
{
    private readonly List<InputError> _errors = [];

    /// <summary>For trying a reading that may be the wrong one.</summary>
    public bool IsIgnored { get; init; }

    public void Add(SourcePosition position, string message, string? fix = null)
    {
        if (IsIgnored)
            return;
        if (_errors.Count == DataLimits.ErrorsShown)
            throw new InputException([.. _errors, new(position, "there are more mistakes from here on")]);
        _errors.Add(new(position, message, fix));
    }

    public void ThrowIfAny()
    {
        if (_errors.Count > 0)
            throw new InputException(_errors);
    }
}
