using System.Text.RegularExpressions;
using ActorReplicas.Emulator.Tracing;

namespace ActorReplicas.Emulator.Tests.Bayou;

public class TutorialTests
{
    [Fact]
    public void The_tutorial_fails_and_then_passes_as_it_says()
    {
        var blocks = Regex.Matches(File.ReadAllText(Page("merge-procedures.md")), "```hocon\n(.*?)```", RegexOptions.Singleline);
        string First(int count) => string.Concat(blocks.Take(count).Select(block => block.Groups[1].Value));

        Assert.Equal(["invariant"], Emulate.Once(First(1)).Checks());
        Assert.Equal(0, Emulate.Passing(First(2)).Metrics["merges"]);
        Assert.Equal(1, Emulate.Passing(First(3)).Metrics["changed-outcomes"]);
        var trace = new TraceList();
        Emulate.Passing(First(3), options: new() { Trace = trace });
        var merge = trace.Events.First(traced => traced is { Kind: TraceKind.Merge, Replica: 2 });
        Assert.Contains($"west {merge.Text}\n", File.ReadAllText(Page("merge-procedures.md")));
        Assert.Equal(0, Emulate.Passing(First(4)).Metrics["failed-writes"]);
    }

    [Fact]
    public void The_first_example_of_the_reference_passes()
    {
        var example = Regex.Match(File.ReadAllText(Page("bayou.md")), "```hocon\n(.*?)```", RegexOptions.Singleline);

        Assert.Equal(1, Emulate.Passing(example.Groups[1].Value).Metrics["changed-outcomes"]);
    }

    private static string Page(string name) => Repository.PathOf($"docs/{name}");
}
