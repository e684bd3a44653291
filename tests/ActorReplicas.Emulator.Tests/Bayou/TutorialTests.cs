using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests.Bayou;

public class TutorialTests
{
    [Fact]
    public void The_tutorial_fails_and_then_passes_as_it_says()
    {
        var blocks = Regex.Matches(File.ReadAllText(Page()), "```hocon\n(.*?)```", RegexOptions.Singleline);
        string First(int count) => string.Concat(blocks.Take(count).Select(block => block.Groups[1].Value));

        Assert.Equal(["invariant"], Emulate.Once(First(1)).Checks());
        Assert.Equal(0, Emulate.Passing(First(2)).Metrics["merges"]);
        Assert.Equal(1, Emulate.Passing(First(3)).Metrics["changed-outcomes"]);
        Assert.Equal(0, Emulate.Passing(First(4)).Metrics["failed-writes"]);
    }

    private static string Page([CallerFilePath] string here = "") =>
        Path.Combine(Path.GetDirectoryName(here), "../../../docs/merge-procedures.md");
}
