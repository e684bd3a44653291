using Akka.Actor;

namespace ActorReplicas.Stepping;

/// <summary>
/// Breaks a simulation on purpose. A rule applies to each message for which <c>when</c> is true, with the probability
/// <c>rate</c>, until the rule is disposed. Rules are tried in the order made, and a message suffers at most one as it is sent.
/// </summary>
public sealed class SimulationFaults
{
    private readonly MailboxDispatcher _dispatcher;
    private readonly Chooser _chooser;
    private readonly List<Rule> _onSending = [];
    private readonly List<Rule> _onHandling = [];
    private double _earlyTimerRate;

    internal SimulationFaults(MailboxDispatcher dispatcher, Chooser chooser)
    {
        _dispatcher = dispatcher;
        _chooser = chooser;
    }

    internal bool FiresTimersEarly => _earlyTimerRate > 0;

    /// <summary>Loses messages.</summary>
    public IDisposable Drop(Func<Delivery, bool> when, double rate = 1) => Add(_onSending, when, rate, "dropped", _ => { });

    /// <summary>Delivers messages twice.</summary>
    public IDisposable Duplicate(Func<Delivery, bool> when, double rate = 1) =>
        Add(_onSending, when, rate, "duplicated", letter =>
        {
            _dispatcher.Post(letter);
            _dispatcher.Post(letter.Copy());
        });

    /// <summary>Delivers messages late in virtual time. Later ones may overtake them.</summary>
    public IDisposable Delay(Func<Delivery, bool> when, TimeSpan by, double rate = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(by, TimeSpan.Zero);
        return Add(_onSending, when, rate, "delayed", PostLater);

        void PostLater(Letter letter) => _dispatcher.SetTimer(by, null, () => _dispatcher.Post(letter), null);
    }

    /// <summary>Keeps messages back until the rule is disposed, and then sends them on in order.</summary>
    public IDisposable Hold(Func<Delivery, bool> when, double rate = 1)
    {
        List<Letter> held = [];
        var rule = Add(_onSending, when, rate, "held", held.Add);
        rule.Ending = () => _dispatcher.OnSteppingThread(() => held.ForEach(_dispatcher.Post));
        return rule;
    }

    /// <summary>Crashes and restarts an actor that is about to handle a message, which is lost with its mailbox.</summary>
    public IDisposable CrashOn(Func<Delivery, bool> when, double rate = 1) => Add(_onHandling, when, rate, "crashes", letter =>
    {
        Crash(letter.Recipient);
        Restart(letter.Recipient);
    });

    /// <summary>
    /// Before each step, with this probability, moves time on to the next timer although messages wait.
    /// So a timeout can beat a reply. Zero turns it off.
    /// </summary>
    public void FireTimersEarly(double rate) => _earlyTimerRate = Probability(rate);

    /// <summary>Halts an actor and its children. It loses its mailbox, and all that reaches it until its restart.</summary>
    public void Crash(IActorRef actor)
    {
        using var scope = _dispatcher.Stepper.Enter();
        var crashed = Find(actor);
        if (crashed.IsCrashed)
            throw new InvalidOperationException($"Actor {Delivery.NameOf(actor)} has crashed already.");
        crashed.IsCrashed = true;
        while (crashed.TakeFromBacklog() is { } letter)
            _dispatcher.Record(letter, "lost in a crash");

        // As its own act, which races with nothing.
        using (_dispatcher.ActAs(actor, null))
            crashed.Cell.Suspend();
    }

    /// <summary>Restarts a crashed actor as its supervisor would: a new instance, behind the same reference.</summary>
    public void Restart(IActorRef actor)
    {
        using var scope = _dispatcher.Stepper.Enter();
        var crashed = Find(actor);
        if (!crashed.IsCrashed)
            throw new InvalidOperationException($"Actor {Delivery.NameOf(actor)} has not crashed.");
        crashed.IsCrashed = false;
        using (_dispatcher.ActAs(actor, null))
            crashed.Cell.Restart(new ActorKilledException("The simulation crashed this actor."));
    }

    internal bool Intercept(Letter letter) => _onSending.Count > 0 && Apply(_onSending, letter);

    internal bool CrashInstead(Letter letter) => _onHandling.Count > 0 && Apply(_onHandling, letter);

    internal bool ChoosesTimerFirst(TimeSpan until) => _dispatcher.Stepper.Timers.HasDue(until) && Happens(_earlyTimerRate);

    private static double Probability(double rate) => rate is >= 0 and <= 1
        ? rate
        : throw new ArgumentOutOfRangeException(nameof(rate), rate, "A rate is a probability, from 0 to 1.");

    private static Rule Add(List<Rule> rules, Func<Delivery, bool> when, double rate, string name, Action<Letter> effect)
    {
        ArgumentNullException.ThrowIfNull(when);
        var rule = new Rule(rules, when, Probability(rate), name, effect);
        rules.Add(rule);
        return rule;
    }

    private bool Happens(double rate) => rate == 1 || (rate > 0 && _chooser.Chance(rate));

    private SteppedActor Find(IActorRef actor) => _dispatcher.Find(actor)
        ?? throw new ArgumentException($"{actor} is not a living actor of this simulation.", nameof(actor));

    private bool Apply(List<Rule> rules, Letter letter)
    {
        var delivery = letter.At(_dispatcher.Stepper.Now);
        if (rules.Find(rule => Matches(rule, delivery) && Happens(rule.Rate)) is not { } chosen)
            return false;
        _dispatcher.Record(letter, chosen.Name);
        chosen.Effect(letter);
        return true;
    }

    private bool Matches(Rule rule, Delivery delivery)
    {
        try
        {
            return rule.When(delivery);
        }
        catch (Exception failure)
        {
            // Akka swallows what is thrown during a Tell.
            _dispatcher.Fail($"The condition of a fault threw on {delivery}: {failure.Message}", failure);
            return false;
        }
    }

    private sealed class Rule(List<Rule> rules, Func<Delivery, bool> when, double rate, string name, Action<Letter> effect)
        : IDisposable
    {
        public Func<Delivery, bool> When => when;

        public double Rate => rate;

        public string Name => name;

        public Action<Letter> Effect => effect;

        public Action? Ending { get; set; }

        public void Dispose()
        {
            if (rules.Remove(this))
                Ending?.Invoke();
        }
    }
}
