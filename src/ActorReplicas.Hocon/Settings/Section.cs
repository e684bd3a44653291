namespace ActorReplicas.Hocon;

/// <summary>
/// An object in a scenario, over its defaults. The keys that readers ask for are the known ones; any other is a mistake.
/// </summary>
internal sealed class Section
{
    private readonly HoconObject? _fields;
    private readonly Setting _self;
    private readonly List<string> _known = [];
    private HoconObject? _defaults;
    private bool _allowsAnyKey;

    public Section(HoconObject? fields, HoconObject? defaults, Setting self)
    {
        _fields = fields;
        _defaults = defaults;
        _self = self;
        self.Problems.Track(this);
    }

    /// <summary>False if the setting was something other than an object, which has been reported.</summary>
    public bool Exists => _fields is not null || _defaults is not null;

    /// <summary>The keys that the user wrote, for a section whose keys are names of the user's choosing.</summary>
    public IEnumerable<string> Keys
    {
        get
        {
            _self.Problems.Listener?.Invoke(_self.Path, new Demand.Names());
            return _fields?.Fields.Select(entry => entry.Key) ?? [];
        }
    }

    /// <summary>The keys of the defaults, then the others that the user wrote.</summary>
    public IEnumerable<string> KeysAndDefaults => (_defaults?.Fields.Select(entry => entry.Key) ?? []).Union(Keys);

    public Setting this[string key]
    {
        get
        {
            if (!_known.Contains(key))
                _known.Add(key);
            _self.Problems.Listener?.Invoke(PathOf(key), new Demand.Key(_defaults?[key]));
            return new Setting(_fields?[key], _defaults?[key], key, _self.Position, _self.Problems)
            {
                Owner = _self,
                IsSilent = !Exists,
            };
        }
    }

    public void UseDefaults(HoconObject defaults) => _defaults = defaults;

    /// <summary>For when the section is so wrong that its keys cannot be judged.</summary>
    public void AllowAnyKey() => _allowsAnyKey = true;

    public void Problem(string message, string? fix = null) => _self.Problem(message, fix);

    /// <summary>Reports the key if it is given, as one that does not apply here.</summary>
    public void Refuse(string key, string reason)
    {
        if (this[key].IsGiven)
            this[key].Problem(reason, "Remove it.");
    }

    public void ReportUnknownKeys()
    {
        foreach (var field in _allowsAnyKey ? [] : _fields?.Fields ?? [])
        {
            if (_known.Contains(field.Key))
                continue;
            var fix = Suggestion.Closest(field.Key, _known) is { } close ? $"Did you mean {close}?"
                : _self.Problems.HomeOf?.Invoke(field.Key) is { } home && home != PathOf(field.Key)
                    && !home.StartsWith(_self.Path + ".", StringComparison.Ordinal) ? $"Did you mean {home}?"
                : $"The keys here are {Words.List(_known)}.";
            _self.Problems.Add(new InputError(field.KeyPosition, $"unknown key {Words.Quote(PathOf(field.Key))}", fix));
        }
    }

    private string PathOf(string key) => _self.Path.Length == 0 ? key : $"{_self.Path}.{key}";
}
