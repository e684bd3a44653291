using System.Diagnostics;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Pattern;

namespace ActorReplicas.Stepping.Rewriter.Tests;

public sealed class TaskTests(Repeater repeater) : IClassFixture<Repeater>
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private static readonly TimeProvider SystemClock = TimeProvider.System;

    private static readonly Dictionary<string, (string Expected, Func<IActorRef, Task<object>> Handler)> Handlers = new()
    {
        ["Delay"] = ("late at 60", _ => After(Minute, "late")),
        ["Run"] = ("42 at 0", async _ => await Task.Run(() => 42)),
        ["Run async"] = ("late at 60", _ => Task.Run(() => After(Minute, "late"))),
        ["StartNew"] = ("7 at 0", async _ => await Task.Run(() => Task.Factory.StartNew(() => 7))),
        ["WhenAll"] = ("ab at 0", async echo => string.Concat(await Task.WhenAll(echo.Ask("a"), echo.Ask("b")))),
        ["WhenAny"] = ("soon at 60", async _ => await await Task.WhenAny(After(2 * Minute, "late"), After(Minute, "soon"))),
        ["WaitAsync"] = ("TimeoutException at 60", _ => After(2 * Minute, "late").WaitAsync(Minute)),
        ["ContinueWith"] = ("a123 at 0", echo => Task.Run(() => echo.Ask("a")
            .ContinueWith(before => $"{before.Result}1")
            .ContinueWith((before, state) => $"{before.Result}{state}", 2, CancellationToken.None)
            .ContinueWith(before => (object)$"{before.Result}3", TaskContinuationOptions.OnlyOnRanToCompletion))),
        ["ContinueWith's options"] = ("TaskCanceledException at 0", echo =>
            echo.Ask("a").ContinueWith(before => before.Result, TaskContinuationOptions.OnlyOnFaulted)),
        ["Ask's timeout"] = ("AskTimeoutException at 60", echo => echo.Ask(PoisonPill.Instance, Minute)),
        ["GracefulStop"] = ("True at 0", async echo => await echo.GracefulStop(Minute)),
        ["GracefulStop's timeout"] = ("False at 60", async echo => await echo.GracefulStop(Minute, "ignored")),
        ["CancelAfter"] = ("TaskCanceledException at 120", CancelLinked),
        ["Channel"] = ("6 at 180", SumFromChannel),
        ["Clocks"] = ("60 60 60 60 at 60", ReadClocks),
        ["A clock from before"] = ("120 at 120", UseSystemClock),
        ["An async sequence"] = ("3 True at 120", SumSequence),
        ["Blocking without context"] = ("4 at 0", _ =>
            Task.FromResult<object>(Task.Run(() => 4).ConfigureAwait(false).GetAwaiter().GetResult())),
        ["Blocking on Run"] = ("3 at 0", _ => Task.FromResult<object>(Task.Run(() => 3).GetAwaiter().GetResult())),
    };

    public static TheoryData<string> Names => [.. Handlers.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_handler_can_await(string what) =>
        Assert.Equal(Handlers[what].Expected, repeater.Result(Handlers[what].Handler));

    [Fact]
    public void Only_ConfigureAwait_false_leaves_the_actor() => Assert.Equal("True True False at 0", repeater.Result(async echo =>
    {
        await Task.CompletedTask.ConfigureAwait(false);
        await echo.Ask("a");
        var afterPlain = IsInActor();
        await Task.Yield();
        var afterYield = IsInActor();
        await echo.Ask("b").ConfigureAwait(false);
        return $"{afterPlain} {afterYield} {IsInActor()}";
    }));

    [Fact]
    public void Piped_asks_race_and_each_reply_is_a_step()
    {
        SortedSet<string> orders = [];

        Assert.True(ScheduleSearch.Exhaustive(repeater.System, 1000, simulation =>
        {
            List<object> log = [];
            var logger = simulation.ActorOf(Scripted.Logging(log), "logger");
            var echo = simulation.ActorOf(Scripted.Echo, "echo");
            simulation.ActorOf(Scripted.With(_ => Array.ForEach(["a", "b"], text => echo.Ask(text).PipeTo(logger))), "asker");
            simulation.RunUntilIdle();
            orders.Add(string.Concat(log));
            Assert.Contains("0.000s echo -> asker's ask: a", simulation.LastSteps.Select(step => step.ToString()));
        }));

        Assert.Equal(["ab", "ba"], orders);
    }

    [Fact]
    public void A_dropped_reply_times_out() => Assert.Equal("True 60", repeater.Log((simulation, log) =>
    {
        var echo = simulation.ActorOf(Scripted.Echo, "echo");
        simulation.Faults.Drop(delivery => echo.Equals(delivery.Sender));
        log.Add(Record.Exception(() => simulation.Run(() => echo.Ask("a", Minute))) is AskTimeoutException);
        log.Add(simulation.Now.TotalSeconds);
    }));

    [Fact]
    public void A_breaker_opens_on_a_timeout_and_closes_later() => Assert.Equal(
        "TimeoutException OpenCircuitException closed", repeater.Log((simulation, log) => simulation.Run(async () =>
        {
            var breaker = new CircuitBreaker(repeater.System.Scheduler, maxFailures: 1, Minute, resetTimeout: 10 * Minute);
            log.Add((await Record.ExceptionAsync(() => breaker.WithCircuitBreaker(_ => After(2 * Minute, "")))).GetType().Name);
            log.Add((await Record.ExceptionAsync(() => breaker.WithCircuitBreaker(_ => After(Minute / 2, "")))).GetType().Name);
            await Task.Delay(20 * Minute);
            log.Add(await breaker.WithCircuitBreaker(_ => After(Minute / 2, "closed")));
        })));

    [Fact]
    public void Random_values_follow_the_seed() => Assert.Equal(4, repeater.Logs((simulation, log) => simulation.Run(() =>
    {
        log.AddRange([Guid.NewGuid(), new Random().Next(), Random.Shared.Next(), Akka.Util.ThreadLocalRandom.Current.Next()]);
        return Task.CompletedTask;
    })).Distinct().Count());

    [Fact]
    public void A_task_that_ends_on_another_thread_is_an_error_that_names_the_actor()
    {
        using var simulation = new Simulation(repeater.System);
        var io = new TaskCompletionSource<string>();
        simulation.ActorOf(Scripted.With(self => io.Task.PipeTo(self.Inside.Self)), "reader");
        var other = new Thread(() => io.SetResult("read"));
        other.UnsafeStart();
        other.Join();

        Assert.Contains("A task of reader escaped", Assert.Throws<SimulationException>(() => simulation.Step()).Message);
    }

    [Fact]
    public void Blocking_on_an_ask_is_an_error_and_not_a_hang()
    {
        using var simulation = new Simulation(repeater.System);
        var echo = simulation.ActorOf(Scripted.Echo, "echo");

        var failure = Assert.Throws<SimulationException>(() => simulation.ActorOf(Scripted.With(_ => Block(echo)), "blocker"));

        Assert.Contains("Code of blocker blocks on a task", failure.Message);
    }

    [Fact]
    public async Task Between_steps_and_in_other_actors_all_is_real()
    {
        using var simulation = new Simulation(repeater.System, seed: 1);
        var real = repeater.System.ActorOf(Scripted.With(self => self.OnAsync<string>(async _ =>
        {
            await Task.Delay(1);
            self.Reply(await Task.Run(() => Thread.CurrentThread.IsThreadPoolThread));
        })));

        Assert.True(await real.Ask<bool>("go", Minute).ConfigureAwait(true));
        Assert.True(DateTime.UtcNow.Year > 2000);
        Assert.Same(TimeProvider.System, await Task.Run(() => TimeProvider.System));
        Assert.False(simulation.Step());
    }

    private static void Block(IActorRef echo) => echo.Ask("a").Wait();

    private static bool IsInActor() => Akka.Actor.Internal.InternalCurrentActorCellKeeper.Current is not null;

    private static async Task<object> After(TimeSpan delay, object result)
    {
        await Task.Delay(delay).ConfigureAwait(false);
        return result;
    }

    private static async Task<object> CancelLinked(IActorRef _)
    {
        using var outer = new CancellationTokenSource(5 * Minute);
        using var linked = CancellationTokenSource.CreateLinkedTokenSource(outer.Token);
        linked.CancelAfter(Minute);
        linked.CancelAfter(2 * Minute);
        await Task.Delay(Timeout.Infinite, linked.Token);
        return "not cancelled";
    }

    private static async Task<object> SumFromChannel(IActorRef _)
    {
        var channel = Channel.CreateUnbounded<int>();
        var writer = Task.Run(async () =>
        {
            using var timer = new PeriodicTimer(Minute);
            for (var number = 1; number <= 3 && await timer.WaitForNextTickAsync(); number++)
                await channel.Writer.WriteAsync(number);
        });
        var sum = await channel.Reader.ReadAsync() + await channel.Reader.ReadAsync() + await channel.Reader.ReadAsync();
        await writer;
        return sum;
    }

    private static async Task<object> UseSystemClock(IActorRef _)
    {
        await Task.Delay(Minute, SystemClock);
        await Task.Delay(Minute, SystemClock, CancellationToken.None);
        return SystemClock.GetUtcNow().ToUnixTimeSeconds();
    }

    private static async Task<object> SumSequence(IActorRef _)
    {
        var sum = 0;
        await foreach (var number in Numbers().WithCancellation(CancellationToken.None))
            sum += number;
        return $"{sum} {IsInActor()}";

        static async IAsyncEnumerable<int> Numbers()
        {
            yield return (int)await After(Minute, 1).ConfigureAwait(false);
            yield return (int)await After(Minute, 2).ConfigureAwait(false);
        }
    }

    private static async Task<object> ReadClocks(IActorRef _)
    {
        var start = Stopwatch.GetTimestamp();
        await Task.Delay(60_000);
        return $"{(DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds} {DateTimeOffset.Now.ToUnixTimeSeconds()} "
            + $"{Environment.TickCount64 / 1000} {Stopwatch.GetElapsedTime(start).TotalSeconds}";
    }
}
