using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search;

internal static class StepJson
{
    /// <summary>Gives a step its replica, straight after its verb.</summary>
    public static JObject At(this JObject step, string replica)
    {
        step.Property("do")!.AddAfterSelf(new JProperty("replica", replica));
        return step;
    }
}
