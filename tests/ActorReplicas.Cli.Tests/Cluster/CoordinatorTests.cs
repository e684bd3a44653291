using System.Net;
using ActorReplicas.Protocols;
using ActorReplicas.Workers;

namespace ActorReplicas.Cli.Tests.Cluster;

/// <summary>
/// The coordinator on a made-up network, with no sockets, that loses messages and whose workers die and come back.
/// </summary>
public class CoordinatorTests
{
    private static readonly IPEndPoint[] Addresses =
        [.. Enumerable.Range(1, 3).Select(port => new IPEndPoint(IPAddress.Loopback, port))];

    [Fact]
    public void Every_task_is_answered_once_and_in_order_whatever_is_lost()
    {
        foreach (var seed in Enumerable.Range(1, 100))
        {
            var coordinator = new Coordinator(new Network(new Random(seed), loss: 0.03), Settings());
            foreach (var job in new byte[] { 1, 2 })
            {
                var results = coordinator.Spread([job], Enumerable.Range(0, 500), task => (0, task));
                Assert.Equal(Enumerable.Range(0, 500).Select(task => (task, $"job {job} seed {task}")), results);
            }
        }
    }

    [Fact]
    public void Tiny_tasks_go_in_big_batches()
    {
        var network = new Network(new Random(1), loss: 0);
        Assert.Equal(
            50_000, new Coordinator(network, Settings()).Spread([1], Enumerable.Range(0, 50_000), task => (0, task)).Count());
        Assert.InRange(network.Batches, 49, 150);
    }

    [Fact]
    public void Without_tls_a_member_off_loopback_is_never_written_to()
    {
        var network = new Network(new Random(1), loss: 0) { Members = ["192.0.2.1:7400", $"{Addresses[1]}"] };
        _ = new Coordinator(network, Settings() with { Named = [Addresses[0]] }).Spread(
            [1], Enumerable.Range(0, 50), task => (0, task)).Count();
        Assert.Equal(Addresses[..2], network.WrittenTo);
    }

    private static WorkersSettings Settings() => new(Addresses, TimeSpan.FromMinutes(1), null, _ => { });

    private sealed class Network(Random random, double loss) : IPost
    {
        private readonly Dictionary<IPEndPoint, Session> _sessions = [];
        private readonly Queue<(IPEndPoint, Message)> _answers = [];
        private int _steps;

        public string[] Members { get; init; } = [];

        public HashSet<IPEndPoint> WrittenTo { get; } = [];

        public int Batches { get; private set; }

        private bool Strikes => random.NextDouble() < loss;

        public void Send(IPEndPoint worker, Message message)
        {
            WrittenTo.Add(worker);
            if (Strikes)
                _sessions.Remove(worker);
            if (!Strikes && Answer(worker, message) is { } answer && !Strikes)
                _answers.Enqueue((worker, answer));
            if (Strikes)
                _answers.Enqueue((worker, null));
        }

        public (IPEndPoint Worker, Message Message)? Receive()
        {
            Assert.True(++_steps < 100_000, "The coordinator makes no progress.");
            return random.Next(5) > 0 && _answers.TryDequeue(out var answer) ? answer : null;
        }

        private Message Answer(IPEndPoint worker, Message message)
        {
            var session = _sessions.GetValueOrDefault(worker) is { } open && open.Id == message.Session ? open : null;
            switch (message)
            {
                case Hello hello:
                    var isIntact = hello.Sent == (session?.Count ?? 0);
                    _sessions[worker] = isIntact ? session ?? new Session(hello.Session) : null;
                    return new Status(hello.Session, Wire.Release, isIntact, session?.Count ?? 0, 2, Members);
                case Part part when session is not null:
                    (session.Job, session.Count) = (part.Bytes[0], session.Count + 1);
                    return new GotPart(session.Id);
                case Batch batch when session is not null:
                    (Batches, session.Count) = (Batches + 1, session.Count + 1);
                    var finished =
                        batch.Tickets.Take(Strikes ? 1 : int.MaxValue).Select(ticket => $"job {session.Job} seed {ticket.Seed}");
                    return new Done(session.Id, batch.Tickets[0].Index, [.. finished], 1e-5 * batch.Tickets.Length);
                default:
                    return null;
            }
        }
    }

    private sealed record Session(int Id)
    {
        public int Count { get; set; }

        public byte Job { get; set; }
    }
}
