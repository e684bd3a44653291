using Akka.Actor;
using Akka.Dispatch;

namespace ActorReplicas.Stepping;

/// <summary>The emulator's dispatcher: <see cref="PlainMessages"/> in the order sent, and system messages at once.</summary>
internal sealed class PlainDispatcher(MessageDispatcherConfigurator configurator, Stepper stepper)
    : SteppingDispatcher(configurator, stepper)
{
    private readonly PlainMessages _messages = new();
    private readonly List<IRunnable> _runs = [];
    private readonly Dictionary<IRunnable, long> _births = [];
    private long _born;

    public override bool Step(TimeSpan until)
    {
        if (DeliverNext())
            return true;
        if (!Stepper.Timers.FireNext(until))
            return false;
        Settle();
        DeliverNext();
        return true;
    }

    public override void Dispatch(ActorCell cell, Envelope envelope)
    {
        if (IsStepping)
            _messages.Add(cell, envelope.Message, envelope.Sender);
        else
            DispatchFromOutside(cell, envelope);
    }

    public override void Detach(ActorCell cell)
    {
        _births.Remove(cell.Mailbox!);
        base.Detach(cell);
    }

    protected override void Admit(ActorCell cell) => _births[cell.Mailbox!] = _born++;

    protected override void ExecuteTask(IRunnable run)
    {
        if (IsStepping)
            _runs.Add(run);
        else
            RunLater(run);
    }

    protected override void RunSystemMessages()
    {
        while (_runs.Count == 1)
        {
            var only = _runs[0];
            _runs.Clear();
            only.Run();
        }

        while (_runs.Count > 0)
        {
            // Akka walks children and watchers in hash order. Running them in order of birth hides that.
            var wave = _runs.OrderBy(_births.GetValueOrDefault).ToList();
            _runs.Clear();
            foreach (var run in wave)
                run.Run();
        }
    }

    private void RunLater(IRunnable run) => OnSteppingThread(() => _runs.Add(run));

    private bool DeliverNext()
    {
        if (!_messages.InvokeNext())
            return false;
        Settle();
        return true;
    }

    private void Settle()
    {
        if (_runs.Count > 0)
            RunSystemMessages();
        ThrowIfFailed();
    }
}
