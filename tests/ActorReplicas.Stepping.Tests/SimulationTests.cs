using Akka.Actor;

namespace ActorReplicas.Stepping.Tests;

public sealed class SimulationTests(SystemFixture fixture) : IClassFixture<SystemFixture>, IDisposable
{
    private readonly Simulation _simulation = new(fixture.System);
    private readonly List<string> _log = [];

    public void Dispose() => _simulation.Dispose();

    [Fact]
    public void A_step_delivers_exactly_one_message()
    {
        var actor = Spawn(self => self.On<string>(_log.Add));
        actor.Tell("one");
        actor.Tell("two");
        Assert.Empty(_log);

        Assert.True(_simulation.Step());
        Assert.Equal(["one"], _log);
        Assert.True(_simulation.Step());
        Assert.False(_simulation.Step());
    }

    [Fact]
    public void Chained_timers_fire_at_their_own_virtual_times()
    {
        Spawn(self => self.On<int>(left =>
        {
            _log.Add($"{self.Inside.System.Scheduler.MonotonicClock.TotalHours}");
            self.Timers.StartSingleTimer("next", left - 1, TimeSpan.FromHours(left));
        })).Tell(3);

        _simulation.RunFor(TimeSpan.FromHours(5.5));

        Assert.Equal(["0", "3", "5"], _log);
        Assert.Equal(TimeSpan.FromHours(5.5), _simulation.Now);
    }

    [Fact]
    public void A_cancelled_periodic_timer_stops()
    {
        Spawn(self =>
        {
            self.On<bool>(_ => self.Timers.StartPeriodicTimer("tick", "tick", TimeSpan.FromSeconds(1)));
            self.On<string>(tick =>
            {
                _log.Add(tick);
                if (_log.Count == 3)
                    self.Timers.CancelAll();
            });
        }).Tell(true);

        _simulation.RunUntilIdle();

        Assert.Equal((3, TimeSpan.FromSeconds(3)), (_log.Count, _simulation.Now));
    }

    [Fact]
    public void A_message_postpones_the_receive_timeout()
    {
        var actor = Spawn(self =>
        {
            self.Inside.SetReceiveTimeout(TimeSpan.FromMinutes(10));
            self.On<ReceiveTimeout>(_ => _log.Add("timeout"));
            self.On<string>(_ => { });
        });
        _simulation.RunFor(TimeSpan.FromMinutes(7));
        actor.Tell("still here");

        _simulation.RunUntil(() => _log.Count == 1);

        Assert.Equal(TimeSpan.FromMinutes(17), _simulation.Now);
    }

    [Fact]
    public void Stashed_messages_come_back_in_order()
    {
        var open = false;
        var actor = Spawn(self =>
        {
            self.On<bool>(_ => { open = true; self.Stash.UnstashAll(); });
            self.On<string>(text => { if (open) _log.Add(text); else self.Stash.Stash(); });
        });
        foreach (var message in new object[] { "a", "b", true, "c" })
            actor.Tell(message);

        _simulation.RunUntilIdle();

        Assert.Equal(["a", "b", "c"], _log);
    }

    [Fact]
    public void A_parent_restarts_its_child_inside_the_simulation()
    {
        var thread = Environment.CurrentManagedThreadId;
        var parent = Spawn(self =>
        {
            var child = self.Inside.ActorOf(Scripted.With(inner =>
            {
                _log.Add($"started here: {Environment.CurrentManagedThreadId == thread}");
                inner.On<string>(text => _log.Add(text == "boom" ? throw new InvalidOperationException() : text));
            }));
            self.On<string>(child.Forward);
        });
        parent.Tell("boom");
        parent.Tell("after");

        _simulation.RunUntilIdle();

        Assert.Equal(["started here: True", "started here: True", "after"], _log);
    }

    [Fact]
    public void Watchers_hear_of_a_death_in_order_of_birth()
    {
        var watched = Spawn(_ => { });
        var names = Enumerable.Range(0, 12).Select(number => $"watcher-{number}").ToList();
        foreach (var name in names)
            _simulation.ActorOf(
                Scripted.With(self => { self.Inside.Watch(watched); self.On<Terminated>(_ => _log.Add(name)); }), name);
        watched.Tell(PoisonPill.Instance);

        _simulation.RunUntilIdle();

        Assert.Equal(names, _log);
    }

    [Fact]
    public void A_relative_selection_finds_a_sibling()
    {
        _simulation.ActorOf(Scripted.With(self => self.On<string>(_log.Add)), "sibling");
        Spawn(self => self.Inside.ActorSelection("../sibling").Tell("found"));

        _simulation.RunUntilIdle();

        Assert.Equal(["found"], _log);
    }

    [Fact]
    public void An_async_handler_can_await_an_ask()
    {
        var echo =
            _simulation.ActorOf(Scripted.With(self => self.On<string>(text => self.Inside.Sender.Tell(text + "!"))), "echo");
        var asker = Spawn(self => self.OnAsync<string>(async text => _log.Add(await echo.Ask<string>(text))));
        asker.Tell("a");
        asker.Tell("b");

        _simulation.RunUntilIdle();

        Assert.Equal(["a!", "b!"], _log);
    }

    [Fact]
    public void Piping_a_finished_task_is_an_ordinary_message()
    {
        Spawn(self =>
        {
            self.On<string>(_log.Add);
            Task.FromResult("done").PipeTo(self.Inside.Self);
        });

        _simulation.RunUntilIdle();

        Assert.Equal(["done"], _log);
    }

    [Fact]
    public void Piping_from_the_thread_pool_is_an_error_that_names_the_actor()
    {
        var work = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        Task piped = null;
        Spawn(self => piped = work.Task.PipeTo(self.Inside.Self));
        work.SetResult("late");
        SpinWait.SpinUntil(() => piped.IsCompleted);

        Assert.Contains("sent late to actor subject", Failure(() => _simulation.Step()));
    }

    [Fact]
    public void Awaiting_other_threads_is_an_error_that_names_the_actor()
    {
        var work = new TaskCompletionSource();
        Spawn(self => self.OnAsync<string>(async _ => await work.Task)).Tell("go");
        _simulation.RunUntilIdle();
        var other = new Thread(work.SetResult);
        other.Start();
        other.Join();

        Assert.Contains("Actor subject escaped to the thread pool", Failure(() => _simulation.Step()));
    }

    [Fact]
    public void A_handler_that_awaits_for_ever_is_named()
    {
        Spawn(self => self.OnAsync<string>(async _ => await new TaskCompletionSource().Task)).Tell("go");

        Assert.Contains(
            "subject is still awaiting a task, in its handler of go", Failure(() => _simulation.RunUntil(() => false)));
    }

    [Fact]
    public void A_child_on_another_dispatcher_is_an_error_that_names_it() => Assert.Contains(
        "subject/stray escaped to the thread pool",
        Failure(() => Spawn(
            self => self.Inside.ActorOf(Props.Empty.WithDispatcher("akka.actor.default-blocking-io-dispatcher"), "stray"))));

    [Fact]
    public void A_top_level_actor_made_inside_is_an_error_that_names_it() => Assert.Contains("/user/stray escaped", Failure(() =>
    {
        Spawn(self => self.Inside.System.ActorOf(Props.Empty, "stray"));
        _simulation.RunUntil(() => false);
    }));

    [Fact]
    public void An_unsupervised_failure_is_thrown_with_the_last_steps()
    {
        Spawn(self => self.On<string>(_ => throw new InvalidOperationException("no good"))).Tell("boom");

        var message = Failure(() => _simulation.Step());

        Assert.Contains("Actor subject failed: no good", message);
        Assert.Contains("0.000s outside -> subject: boom", message);
    }

    [Fact]
    public void An_endless_exchange_fails_at_the_bound()
    {
        Spawn(self => self.On<string>(text => self.Inside.Self.Tell(text))).Tell("again");

        Assert.Contains("did not come true within 50 steps", Failure(() => _simulation.RunUntil(() => false, maxSteps: 50)));
    }

    [Fact]
    public void A_system_without_the_settings_is_refused()
    {
        using var plain = ActorSystem.Create("plain");

        Assert.Contains("Simulation.Config", Assert.Throws<ArgumentException>(() => new Simulation(plain)).Message);
    }

    private static string Failure(Action action) => Assert.Throws<SimulationException>(action).Message;

    private IActorRef Spawn(Action<Scripted> define) => _simulation.ActorOf(Scripted.With(define), "subject");
}
