using System.Collections.Concurrent;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>Where scenarios get their files and their users' code from.</summary>
internal sealed record ScenarioSources(IInputSource Input, UserCode UserCode)
{
    private readonly ConcurrentDictionary<(Type, string), object> _files = new();

    /// <summary>The options that brought the user code, each after a space, for commands that replay a run.</summary>
    public string CodeOptions { get; init; } = "";

    public static ScenarioSources Local(UserCode? userCode = null) => new(LocalInput.Instance, userCode ?? new UserCode());

    /// <summary>Parses a file once, however many points of a sweep name it.</summary>
    public T Cached<T>(string key, Func<T> parse)
        where T : class => (T)_files.GetOrAdd((typeof(T), key), _ => parse());
}
