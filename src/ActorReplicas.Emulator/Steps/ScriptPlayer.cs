using ActorReplicas.Emulator.Driving;

namespace ActorReplicas.Emulator.Steps;

/// <summary>
/// Plays steps. One with a time begins a chain, which runs beside the others; one without follows the step before it.
/// </summary>
internal sealed class ScriptPlayer
{
    public static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private const int StepsBetweenTidyings = 256;

    private readonly List<Step> _leading = [];
    private readonly List<List<Step>> _timed = [];

    public ScriptPlayer(IEnumerable<Step> steps)
    {
        foreach (var step in steps)
        {
            if (step.Time is not null)
                _timed.Add([]);
            (_timed.Count > 0 ? _timed[^1] : _leading).Add(step);
        }
    }

    public Task PlayLeadingSteps(Driver driver) => Follow(driver, Task.CompletedTask, _leading);

    public async Task PlayTimedSteps(Driver driver)
    {
        List<Task> chains = [];
        foreach (var together in _timed.GroupBy(chain => chain[0].Time!.Value).OrderBy(group => group.Key))
        {
            await driver.WaitUntil(together.Key);
            foreach (var chain in together)
            {
                var first = chain[0].Perform(driver);
                if (!chain[0].TakesTime)
                    await first;
                chains.Add(Follow(driver, first, chain[1..]));
            }
        }

        foreach (var chain in chains)
            await chain;
    }

    private static async Task Follow(Driver driver, Task first, List<Step> rest)
    {
        await first;
        foreach (var (index, step) in rest.Index())
        {
            await driver.Wait(Pause);
            await step.Perform(driver);
            if ((index + 1) % StepsBetweenTidyings == 0)
                await driver.Tidy();
        }
    }
}
