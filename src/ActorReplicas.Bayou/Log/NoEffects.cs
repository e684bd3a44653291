using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>For recovery, which repeats what was already stored and observed.</summary>
internal sealed class NoEffects : IEffects
{
    public static readonly NoEffects Instance = new();

    public bool IsStoring => false;

    public void Send(SyncMessage message)
    {
    }

    public void Store(string key, JToken? value)
    {
    }

    public void Observe(Fact fact)
    {
    }

    public void Reached(string path)
    {
    }
}
