using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>The <c>network</c> section.</summary>
/// <param name="MinLatency">The least time that messages take.</param>
/// <param name="MaxLatency">The most.</param>
/// <param name="Timeout">How long a receiver waits, after the last message, for a session that will not complete.</param>
/// <param name="Straggle">How much later than the slowest message a repeated or reordered one can be.</param>
internal sealed record NetworkSettings(TimeSpan MinLatency, TimeSpan MaxLatency, TimeSpan Timeout, TimeSpan Straggle)
{
    public static NetworkSettings Read(Section network)
    {
        var latency = network["latency"];
        var most = TimeSpan.FromDays(30);
        var range = latency.Value is HoconObject ? latency.Section() : null;
        var min = range is null
            ? latency.Duration(max: most)
            : range["min"].IfSet(least => least.Duration(max: most)) ?? TimeSpan.Zero;
        return new(min, range?["max"].Duration(min, most) ?? min, network["timeout"].Duration(max: most),
            network["straggle"].Duration(TimeSpan.FromTicks(1), most));
    }
}
