using ActorReplicas.Hocon;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Engines;

/// <summary>
/// The program that <c>--engine</c> names. A run borrows an idle process of it or starts one, so there is one for each job.
/// </summary>
internal sealed class Adapter : IDisposable
{
    // Each set of options has processes of its own, and a sweep may have thousands of sets.
    private static readonly int MostIdle = (2 * Environment.ProcessorCount) + 8;

    private static readonly string[] Promises = ["reads", "supersedes", "causal"];

    private readonly List<string> _command;
    private readonly TimeSpan _patience;
    private readonly List<(string Options, AdapterProcess Process, JObject Hello)> _idle = [];
    private readonly HashSet<AdapterProcess> _all = [];

    /// <param name="command">Words apart by spaces, with quotes around those that have any.</param>
    /// <param name="patience">How long one reply may take.</param>
    public Adapter(string command, TimeSpan patience)
    {
        _command = CommandWords.Split(command) is [_, ..] words
            ? words
            : throw new UsageException("--engine needs a command, with its quotes closed, such as \"node adapter.mjs\".");
        _patience = patience;
        AppDomain.CurrentDomain.ProcessExit += OnExit;
    }

    public AdapterEngine Open(string options, long seed, bool needsNewProcess)
    {
        var (process, hello) = (needsNewProcess ? null : TakeIdle(options)) ?? Start(options);
        var engine = new AdapterEngine(process, hello, () => Return(options, process, hello, isReusable: !needsNewProcess));
        engine.Reset(seed);
        return engine;
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        lock (_all)
        {
            foreach (var process in _all)
                process.Kill();
            _all.Clear();
        }
    }

    private void OnExit(object? sender, EventArgs arguments) => Dispose();

    private (AdapterProcess, JObject)? TakeIdle(string options)
    {
        lock (_all)
        {
            var index = _idle.FindLastIndex(idle => idle.Options == options);
            if (index < 0)
                return null;
            var (_, process, hello) = _idle[index];
            _idle.RemoveAt(index);
            return (process, hello);
        }
    }

    private (AdapterProcess, JObject) Start(string options)
    {
        var process = new AdapterProcess(_command, _patience);
        lock (_all)
            _all.Add(process);

        var request = $$"""{"do":"hello","version":1,"options":{{options}}}""";
        var (hello, line) = process.Ask(request);

        // A promise that is misspelt would go unchecked, and the engine would pass.
        foreach (var field in hello.Properties().Select(field => field.Name).Except(Promises))
        {
            if (Suggestion.Closest(field, Promises) is { } meant)
                throw process.Fail($"answered with the unknown field {Words.Quote(field)}. Did you mean {meant}?", request);
        }

        var isSound = hello["name"] is JValue { Value: string } && hello["reads"] is JValue { Value: "winner" or "siblings" }
            && hello["supersedes"] is null or JValue { Value: "known" or "read" or null }
            && hello["causal"] is null or JValue { Value: bool or null };
        return isSound ? (process, hello) : throw process.Fail(
            $"answered {Words.Quote(line)}. It must give its name, and reads as winner or siblings; "
                + "supersedes may be known or read, and causal true or false",
            request);
    }

    private void Return(string options, AdapterProcess process, JObject hello, bool isReusable)
    {
        lock (_all)
        {
            if (isReusable && !process.HasFailed && _idle.Count < MostIdle)
            {
                _idle.Add((options, process, hello));
                return;
            }

            _all.Remove(process);
        }

        process.Dispose();
    }
}
