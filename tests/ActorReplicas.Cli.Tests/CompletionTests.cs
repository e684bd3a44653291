using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ActorReplicas.Cli.Tests;

public sealed class CompletionTests
{
    [Theory]
    [InlineData("replicas st", "stress")]
    [InlineData("replicas run a.conf --ju", "--junit")]
    [InlineData("replicas new first-c", "first-conflict")]
    [InlineData("replicas run ", "")]
    public void The_manuals_function_completes_in_bash(string line, string expected)
    {
        var function = Regex.Match(File.ReadAllText(Repository.PathOf("docs/ci.md")), "(?s)```bash\n(.*?)```").Groups[1].Value;
        var script = $$"""
            replicas() { dotnet "$TOOL" "$@"; }
            {{function}}
            COMP_POINT=${#COMP_LINE}
            _replicas replicas "${COMP_LINE##* }"
            printf %s "${COMPREPLY[*]}"
            """;
        var outcome = Replicas.Finish(Process.Start(new ProcessStartInfo("bash", ["-c", script])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TOOL"] = typeof(CommandLine).Assembly.Location, ["COMP_LINE"] = line },
        }));
        Assert.Equal((expected, ""), (outcome.Out, outcome.Error));
    }
}
