using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Tests;

/// <summary>Runs scenarios written in place.</summary>
internal static class Emulate
{
    public static ScenarioFile File(string text, UserCode userCode = null) =>
        ScenarioFile.Parse(text, "test.conf", Surroundings.Local(userCode));

    public static RunResult Once(string text, long seed = 1, RunOptions options = null, UserCode userCode = null) =>
        Emulation.Run(File(text, userCode).First, seed, options);

    /// <summary>Runs it once, and asserts that every check and scripted expectation held.</summary>
    public static RunResult Passing(string text, long seed = 1, RunOptions options = null)
    {
        var result = Once(text, seed, options);
        Assert.True(result.Violations.Count == 0, string.Join('\n', result.Violations));
        return result;
    }

    public static ScenarioResult All(string text, int jobs = 1) => new Runner(Runner.Locally(jobs)).Run(File(text));

    public static IEnumerable<string> Checks(this RunResult result) => result.Violations.Select(violation => violation.Check);

    public static string Mistakes(string text) => string.Join('\n', Assert.Throws<InputException>(() => File(text)).Errors);
}
