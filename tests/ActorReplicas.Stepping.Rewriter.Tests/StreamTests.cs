using Akka.Actor;
using Akka.Streams;
using Akka.Streams.Dsl;

namespace ActorReplicas.Stepping.Rewriter.Tests;

public sealed class StreamTests(Repeater repeater) : IClassFixture<Repeater>
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private IMaterializer Materializer => repeater.System.Materializer();

    [Fact]
    public void A_throttled_stream_asks_an_actor_across_an_async_boundary() =>
        Assert.Equal("1,2,3,4,5 at 240", repeater.Result(async echo => string.Join(',', await Source.From(Enumerable.Range(1, 5))
            .Throttle(1, Minute, 1, ThrottleMode.Shaping)
            .Async()
            .SelectAsync(2, number => echo.Ask<int>(number))
            .RunWith(Sink.Seq<int>(), Materializer))));

    [Fact]
    public void Ticks_are_grouped_by_virtual_time() => Assert.Equal("3 at 150", repeater.Result(async _ =>
        await Source.Tick(Minute / 4, Minute, 1).GroupedWithin(100, 2.5 * Minute).Select(Enumerable.Sum)
            .RunWith(Sink.First<int>(), Materializer)));

    [Fact]
    public void An_idle_stream_times_out() => Assert.Equal("TimeoutException at 60", repeater.Result(async _ =>
        await Source.Never<int>().CompletionTimeout(Minute).RunWith(Sink.First<int>(), Materializer)));

    [Fact]
    public void A_queue_feeds_a_stream_with_back_pressure() => Assert.Equal("10 at 0", repeater.Result(async _ =>
    {
        var (queue, sum) = Source.Queue<int>(1, OverflowStrategy.Backpressure)
            .ToMaterialized(Sink.Aggregate<int, int>(0, (total, next) => total + next), Keep.Both)
            .Run(Materializer);
        for (var number = 1; number <= 4; number++)
            await queue.OfferAsync(number);
        queue.Complete();
        return await sum;
    }));

    [Fact]
    public void A_failing_source_restarts_with_jitter_that_follows_the_seed() => Assert.Equal(
        4, repeater.Logs((simulation, log) => simulation.Run(async () =>
        {
            var tries = 0;
            await RestartSource.OnFailuresWithBackoff(
                    () => ++tries < 3 ? Source.Failed<int>(new IOException()) : Source.Single(1),
                    RestartSettings.Create(Minute, 10 * Minute, randomFactor: 0.5))
                .RunWith(Sink.First<int>(), Materializer);
            log.Add(simulation.Now);
        })).Distinct().Count());

    [Fact]
    public void Seeds_merge_two_streams_in_other_orders()
    {
        var low = Source.From(Enumerable.Range(0, 40)).Async();
        var high = Source.From(Enumerable.Range(40, 40)).Async();

        var logs = repeater.Logs((simulation, log) =>
            simulation.Run(() => low.Merge(high).RunForeach(number => log.Add(number), Materializer)));

        Assert.All(logs, log => Assert.Equal(Enumerable.Range(0, 80), log.Split(' ').Select(int.Parse).OrderBy(n => n >= 40)));
        Assert.True(logs.Distinct().Count() > 1);
    }
}
