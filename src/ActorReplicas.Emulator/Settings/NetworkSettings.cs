using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>The <c>network</c> section.</summary>
/// <param name="Latency">How long messages take.</param>
/// <param name="Timeout">How long a receiver waits, after the last message, for a session that will not complete.</param>
/// <param name="Straggle">How much later than the slowest message a repeated or reordered one can be.</param>
/// <param name="BitsPerSecond">Each link's bandwidth in each direction, or null if it is unlimited.</param>
internal sealed record NetworkSettings(Latency Latency, TimeSpan Timeout, TimeSpan Straggle, double? BitsPerSecond)
{
    public static NetworkSettings Read(Section network) => new(
        Latency.Read(network["latency"]),
        network["timeout"].Duration(max: Latency.Longest),
        network["straggle"].Duration(TimeSpan.FromTicks(1), Latency.Longest),
        LinkSettings.ReadBandwidth(network["bandwidth"]));
}

/// <summary>The range from which the time on the way is drawn evenly.</summary>
internal readonly record struct Latency(TimeSpan Min, TimeSpan Max)
{
    public static readonly TimeSpan Longest = TimeSpan.FromDays(30);

    public static Latency Read(Setting latency)
    {
        if (latency.Value is not HoconObject)
        {
            var only = latency.Duration(max: Longest);
            return new(only, only);
        }

        var range = latency.Section();
        var min = range["min"].IfSet(least => least.Duration(max: Longest)) ?? TimeSpan.Zero;
        return new(min, range["max"].Duration(min, Longest));
    }
}
