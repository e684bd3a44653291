using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Emulator.Tests;

/// <summary>Runs scenarios written in place.</summary>
internal static class Emulate
{
    public static ScenarioFile File(string text, UserCode userCode = null) =>
        ScenarioFile.Parse(text, "test.conf", ScenarioSources.Local(userCode));

    public static RunResult Once(string text, long seed = 1, RunOptions options = null, UserCode userCode = null) =>
        Emulation.Run(File(text, userCode).First, seed, options);

    /// <summary>Runs it once, and asserts that every check and scripted expectation held.</summary>
    public static RunResult Passing(string text, long seed = 1, RunOptions options = null)
    {
        var result = Once(text, seed, options);
        Assert.True(result.Violations.Count == 0, string.Join('\n', result.Violations));
        return result;
    }

    /// <summary>Runs a routine written in place, between the start of the replicas and whatever the test does next.</summary>
    public static T Drive<T>(string text, Func<Driver, Task<T>> routine)
    {
        using var emulation = new Emulation(File(text).First, seed: 1);
        emulation.Await(new BeginRun());
        return emulation.Await(new InPlace<T>(routine));
    }

    public static ScenarioResult All(string text, int jobs = 1) => new Runner(Runner.Locally(jobs)).Run(File(text));

    public static IEnumerable<string> Checks(this RunResult result) => result.Violations.Select(violation => violation.Check);

    public static string Mistakes(string text) => string.Join('\n', Assert.Throws<InputException>(() => File(text)).Errors);

    private sealed record InPlace<T>(Func<Driver, Task<T>> Routine) : Routine<T>
    {
        public override Task<T> Perform(Driver driver) => Routine(driver);
    }
}
