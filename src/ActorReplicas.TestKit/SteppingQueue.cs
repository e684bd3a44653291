using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Threading.Channels;
using ActorReplicas.Stepping;
using ActorReplicas.Stepping.AkkaSeams;
using ActorReplicas.Stepping.Hooks;
using Akka.Actor;
using Akka.TestKit;

namespace ActorReplicas.TestKit;

/// <summary>
/// Stands in for the queue of a probe, from which every expectation reads. While it is empty a read steps the simulations,
/// so <c>ExpectMsg</c> gets its message and <c>ExpectNoMsg</c> notices one.
/// </summary>
internal sealed class SteppingQueue : Channel<MessageEnvelope>
{
    private SteppingQueue(Channel<MessageEnvelope> real, ActorSystem system, Func<IEnumerable<Simulation>> simulations)
    {
        Reader = new SteppingReader(real.Reader, (ExtendedActorSystem)system, simulations);
        Writer = real.Writer;
    }

    public static void Install(TestKitBase probe, Func<IEnumerable<Simulation>> simulations)
    {
        var state = ((FieldInfo)AkkaInternals.Member(typeof(TestKitBase), "_testState")).GetValue(probe)!;
        var queue = (PropertyInfo)AkkaInternals.Member(state.GetType(), "Queue");
        queue.SetValue(state, new SteppingQueue((Channel<MessageEnvelope>)queue.GetValue(state)!, probe.Sys, simulations));
    }

    private sealed class SteppingReader(
        ChannelReader<MessageEnvelope> real, ExtendedActorSystem system, Func<IEnumerable<Simulation>> simulations)
        : ChannelReader<MessageEnvelope>
    {
        public override bool CanCount => true;

        public override bool CanPeek => true;

        public override int Count => real.Count;

        public override bool TryRead([MaybeNullWhen(false)] out MessageEnvelope item)
        {
            StepUntilMessage();
            return real.TryRead(out item);
        }

        public override bool TryPeek([MaybeNullWhen(false)] out MessageEnvelope item)
        {
            StepUntilMessage();
            return real.TryPeek(out item);
        }

        public override ValueTask<MessageEnvelope> ReadAsync(CancellationToken cancellationToken = default)
        {
            StepUntilMessage();
            return real.ReadAsync(cancellationToken);
        }

        public override ValueTask<bool> WaitToReadAsync(CancellationToken cancellationToken = default)
        {
            // An actor outside the simulations might yet send something in real time.
            var hasWaited = StepUntilMessage() && system.Provider.Guardian.Cell.ChildrenContainer.Stats.Count == 0;
            return hasWaited ? ValueTask.FromResult(real.Count > 0) : real.WaitToReadAsync(cancellationToken);
        }

        /// <summary>Returns whether the timeout has been spent in virtual time.</summary>
        private bool StepUntilMessage()
        {
            var timeout = ProbeHooks.TakeTimeout();
            var living = simulations().Where(simulation => simulation.Stepper is { IsDisposed: false, IsInStep: false }).ToList();
            foreach (var simulation in living)
                StepUntilMessage(simulation, TimeSpan.Zero);
            foreach (var simulation in timeout is null ? [] : living)
                StepUntilMessage(simulation, timeout!.Value);
            return timeout is not null && living.Count > 0;
        }

        private void StepUntilMessage(Simulation simulation, TimeSpan timeout)
        {
            if (real.Count > 0)
                return;
            var isEndless = timeout < TimeSpan.Zero || timeout > TimeSpan.MaxValue - simulation.Now;
            var until = isEndless ? TimeSpan.MaxValue : simulation.Now + timeout;
            simulation.StepWhile(() => real.Count == 0, until, Simulation.DefaultMaxSteps, "The probe got no message");
        }
    }
}
