using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Steps;

/// <summary>The <c>value</c> and <c>values</c> of an <c>expect</c> step, each as a sorted list of canonical JSON.</summary>
internal sealed record ExpectedValues(IReadOnlyList<IReadOnlyList<string>> Lists)
{
    public static ExpectedValues Read(Section step)
    {
        List<IReadOnlyList<string>> lists = [];
        if (step["value"].IsSet)
            lists.Add([JsonValues.Canonical(step["value"].Json())]);
        if (step["values"].IsSet)
            lists.Add([.. step["values"].Items().Select(one => JsonValues.Canonical(one.Json())).Order(StringComparer.Ordinal)]);
        return new(lists);
    }

    public IEnumerable<string> Complaints(string key, string replica, IEnumerable<string> found)
    {
        var sorted = found.Order(StringComparer.Ordinal).ToList();
        return Lists.Where(expected => !expected.SequenceEqual(sorted))
            .Select(expected => $"Expected {key} at {replica} to be {Show(expected)}, but it is {Show(sorted)}.");
    }

    private static string Show(IReadOnlyList<string> values) => values.Count switch
    {
        0 => "absent",
        1 => values[0],
        _ => $"the siblings {Words.List(values)}",
    };
}
