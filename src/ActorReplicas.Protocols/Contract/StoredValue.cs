using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>
/// The immutable value of a stored row. A run without a database keeps it as it is, and never needs to work out its JSON.
/// </summary>
internal abstract record StoredValue
{
    public virtual string Text => JsonValues.Compact(ToJson());

    public abstract JToken ToJson();
}

internal sealed record StoredText(string Json) : StoredValue
{
    public override string Text => Json;

    public override JToken ToJson() => JsonValues.Parse(Json);
}

/// <summary>Effects that can take a row without its JSON.</summary>
internal interface IValueEffects
{
    /// <summary>Whether rows stay in memory, where equal parts of them take no extra room.</summary>
    bool KeepsValues { get; }

    void Store(string key, StoredValue? value);
}

internal static class ValueEffects
{
    public static void StoreValue(this IEffects effects, string key, StoredValue? value)
    {
        if (effects is IValueEffects direct)
            direct.Store(key, value);
        else
            effects.Store(key, value?.ToJson());
    }
}
