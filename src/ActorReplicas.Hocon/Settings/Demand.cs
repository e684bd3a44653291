namespace ActorReplicas.Hocon;

/// <summary>What a reader wants of a setting. Listening to these shows what a scenario can say.</summary>
internal abstract record Demand
{
    /// <summary>The key is a known one.</summary>
    public sealed record Key(HoconValue? Default) : Demand;

    public sealed record Text : Demand;

    public sealed record Flag : Demand;

    public sealed record Number(double Min, double Max, bool IsWhole) : Demand;

    /// <summary>A number, or a text with a unit, such as 20% or 5 min.</summary>
    public sealed record Quantity : Demand;

    public sealed record Word(string Spelling) : Demand;

    public sealed record List : Demand;

    public sealed record Fields : Demand;

    /// <summary>An object whose keys are names of the user's choosing.</summary>
    public sealed record Names : Demand;

    public sealed record Anything : Demand;

    /// <summary>The value was not what the reader wanted.</summary>
    public sealed record Other : Demand;
}
