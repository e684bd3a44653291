namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>The one shape of a violation's message.</summary>
internal static class Complaint
{
    public static string Of(string expected, string happened, string why) => $"Expected {expected}, but {happened}. {why}.";
}
