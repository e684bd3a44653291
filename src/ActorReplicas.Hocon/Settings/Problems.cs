namespace ActorReplicas.Hocon;

/// <summary>Gathers a scenario's mistakes, so that the user hears of all of them in one go.</summary>
internal sealed class Problems
{
    private readonly List<InputError> _errors = [];
    private readonly List<Section> _sections = [];

    public int Count { get; private set; }

    /// <summary>Gives the full path of a key that belongs in some section, for one that was written outside it.</summary>
    public Func<string, string?>? HomeOf { get; set; }

    /// <summary>Hears what the readers want of each setting, with its path. Only the making of the schema listens.</summary>
    public Action<string, Demand>? Listener { get; init; }

    /// <summary>What is legal, and probably not what was meant.</summary>
    public List<InputError> Warnings { get; } = [];

    public void Add(InputError error)
    {
        Count++;
        if (!_errors.Contains(error))
            _errors.Add(error);
        if (_errors.Count >= SettingLimits.ProblemsShown)
            Throw();
    }

    /// <summary>Reads something that throws its own errors, such as a data file, and keeps them.</summary>
    public T? Catching<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException failure)
        {
            // Each point of a sweep would repeat a mistake, at the place of its own value.
            var earlier = _errors.ToList();
            foreach (var error in failure.Errors)
                Add(earlier.Find(known => (known.Position.File, known.Message) == (error.Position.File, error.Message)) ?? error);
            return null;
        }
    }

    public void Track(Section section) => _sections.Add(section);

    /// <summary>Reports the keys that no reader asked for, then throws if anything is wrong.</summary>
    public void ThrowIfAny()
    {
        _sections.ForEach(section => section.ReportUnknownKeys());
        _sections.Clear();
        if (_errors.Count > 0)
            Throw();
    }

    private void Throw()
    {
        var errors = _errors.OrderBy(error => error.Position.File, StringComparer.Ordinal)
            .ThenBy(error => (error.Position.Line, error.Position.Column)).ToList();
        _errors.Clear();
        throw new InputException(errors);
    }
}
