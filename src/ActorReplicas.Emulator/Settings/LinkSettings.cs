using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>What one link has in place of the <c>network</c> and <c>faults</c> keys. A null leaves that key in force.</summary>
/// <param name="Latency">How long its messages take.</param>
/// <param name="BitsPerSecond">Its bandwidth, which is infinite if the link says <c>unlimited</c>.</param>
/// <param name="MessageLoss">The chance that a message is lost.</param>
/// <param name="SessionTermination">The chance that a session is cut.</param>
internal sealed record LinkSettings(Latency? Latency, double? BitsPerSecond, double? MessageLoss, double? SessionTermination)
{
    public static LinkSettings Usual { get; } = new(null, null, null, null);

    public bool StrikesMessages => MessageLoss > 0 || SessionTermination > 0;

    public static LinkSettings Read(Section link) => new(
        link["latency"].IfSet(Settings.Latency.Read),
        link["bandwidth"].Is("unlimited") ? double.PositiveInfinity : ReadBandwidth(link["bandwidth"]),
        link["message-loss"].IfSet(loss => loss.Share()),
        link["session-termination"].IfSet(termination => termination.Share()));

    public static double? ReadBandwidth(Setting bandwidth) =>
        !bandwidth.IsSet || bandwidth.Is("unlimited") ? null
        : Quantities.BitsPerSecond(bandwidth.AsQuantity()) is >= 1 and var bits ? bits
        : bandwidth.Wrong<double?>(
            "a bandwidth with its unit, of at least 1 bit/s", null, "Write 256 kbit/s, 2 MB/s or unlimited.");
}
