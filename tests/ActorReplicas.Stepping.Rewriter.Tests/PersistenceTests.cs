using Akka.Actor;
using Akka.Persistence;

namespace ActorReplicas.Stepping.Rewriter.Tests;

public sealed class PersistenceTests(Repeater repeater) : IClassFixture<Repeater>
{
    [Fact]
    public void Each_simulation_has_an_empty_journal_that_outlives_a_crash() =>
        Assert.Equal("recovered: snapshot:ab recovered:abc", repeater.Log((simulation, log) =>
        {
            var notebook = simulation.ActorOf(Props.Create(() => new Notebook(log)), "notebook");
            Array.ForEach<object>(['a', 'b', "snapshot", 'c'], notebook.Tell);
            simulation.RunUntilIdle();

            simulation.Faults.Crash(notebook);
            simulation.Faults.Restart(notebook);
            simulation.RunUntilIdle();
        }));

    [Fact]
    public void A_lost_delivery_is_sent_again_until_confirmed() => Assert.Equal("1", repeater.Log((simulation, log) =>
    {
        var receiver = simulation.ActorOf(Scripted.With(self => self.On<long>(id =>
        {
            log.Add(id);
            self.Reply(id);
        })), "receiver");
        simulation.Faults.Drop(delivery => delivery.Message is long && delivery.Time < TimeSpan.FromMinutes(1));
        simulation.ActorOf(Props.Create(() => new Courier(receiver.Path)), "courier").Tell("send");

        simulation.RunFor(TimeSpan.FromMinutes(3));
    }));

    [Fact]
    public void Later_simulations_add_nothing_to_the_settings()
    {
        StartNotebook();
        var settings = repeater.System.Settings.Config;

        StartNotebook();

        Assert.Same(settings, repeater.System.Settings.Config);

        void StartNotebook()
        {
            using var simulation = new Simulation(repeater.System);
            simulation.ActorOf(Props.Create(() => new Notebook(new List<object>())), "notebook");
        }
    }

    private sealed class Notebook : ReceivePersistentActor
    {
        private string _text = "";

        public Notebook(List<object> log)
        {
            Recover<char>(letter => _text += letter);
            Recover<SnapshotOffer>(offer => log.Add($"snapshot:{_text = (string)offer.Snapshot}"));
            Recover<RecoveryCompleted>(_ => log.Add($"recovered:{_text}"));
            Command<char>(letter => Persist(letter, stored => _text += stored));
            Command<string>(_ => SaveSnapshot(_text));
        }

        public override string PersistenceId => "notebook";
    }

    private sealed class Courier : AtLeastOnceDeliveryReceiveActor
    {
        public Courier(ActorPath to)
        {
            Command<string>(_ => Deliver(to, id => id));
            Command<long>(id => ConfirmDelivery(id));
        }

        public override string PersistenceId => "courier";
    }
}
