using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>The <c>choose</c> section: which point of a sweep to pick.</summary>
/// <param name="Metric">What to go by.</param>
/// <param name="WantsMost">Whether more of it is better.</param>
/// <param name="Budget">What a point's whole interval must meet.</param>
internal sealed record Choice(string Metric, bool WantsMost, IReadOnlyList<Expectation> Budget)
{
    public static Choice? Read(Setting setting, IReadOnlyList<string> moreMetrics)
    {
        if (!setting.IsSet)
            return null;

        var section = setting.Section();
        var budget = section["where"].IsSet ? Expectation.ReadAll(section["where"].Section(), moreMetrics) : [];
        var wantsMost = section["most"].IsSet;
        if (wantsMost != section["least"].IsSet)
            return new(section[wantsMost ? "most" : "least"].OneOf([.. Emulator.Metric.Common, .. moreMetrics]) ?? "", wantsMost,
                budget);

        section.Problem("must have either least or most", "Write least = bytes-sent, for example.");
        return null;
    }
}
