namespace ActorReplicas.Stepping;

/// <summary>Knows the exceptions of xunit, NUnit and MSTest by name, since stepping depends on none of them.</summary>
internal static class Assertions
{
    private static readonly string[] Names = ["XunitException", "AssertionException", "AssertFailedException"];

    /// <summary>The failed assertion that an exception is or wraps, if any.</summary>
    public static Exception? In(Exception? failure) =>
        failure is null ? null : IsAssertion(failure.GetType()) ? failure : In(failure.InnerException);

    private static bool IsAssertion(Type? type) => type is not null && (Names.Contains(type.Name) || IsAssertion(type.BaseType));
}
