using ActorReplicas.Emulator.Driving;

namespace ActorReplicas.Emulator.Steps;

/// <summary>
/// Plays steps. One with a time begins a chain, which runs beside the others; one without follows the step before it.
/// </summary>
internal sealed class ScriptPlayer
{
    public static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private const int StepsBetweenTidyings = 256;

    private readonly List<(int Index, Step Step)> _leading = [];
    private readonly List<List<(int Index, Step Step)>> _timed = [];

    public ScriptPlayer(IEnumerable<Step> steps)
    {
        foreach (var (index, step) in steps.Index())
        {
            if (step.Time is not null)
                _timed.Add([]);
            (_timed.Count > 0 ? _timed[^1] : _leading).Add((index, step));
        }
    }

    public Task PlayLeadingSteps(Driver driver) => Follow(driver, Task.CompletedTask, _leading);

    public async Task PlayTimedSteps(Driver driver)
    {
        List<Task> chains = [];
        foreach (var together in _timed.GroupBy(chain => chain[0].Step.Time!.Value).OrderBy(group => group.Key))
        {
            await driver.WaitUntil(together.Key);
            foreach (var chain in together)
            {
                var first = Begin(driver, chain[0]);
                if (!chain[0].Step.TakesTime)
                    await first;
                chains.Add(Follow(driver, first, chain[1..]));
            }
        }

        foreach (var chain in chains)
            await chain;
    }

    private static Task Begin(Driver driver, (int Index, Step Step) next)
    {
        driver.TraceStep(next.Index);
        return next.Step.Perform(driver);
    }

    private static async Task Follow(Driver driver, Task first, List<(int Index, Step Step)> rest)
    {
        await first;
        foreach (var (index, step) in rest.Index())
        {
            await driver.Wait(Pause);
            await Begin(driver, step);
            if ((index + 1) % StepsBetweenTidyings == 0)
                await driver.Tidy();
        }
    }
}
