using System.Diagnostics;
using ActorReplicas.Cli.Output;

namespace ActorReplicas.Cli.Tests;

public sealed class OutputTests : IDisposable
{
    private readonly Replicas _replicas = new();

    [Fact]
    public async Task A_named_pipe_is_written_to_and_stays_a_pipe()
    {
        if (OperatingSystem.IsWindows())
            return;
        var pipe = _replicas.PathOf("pipe");
        Assert.Equal(0, await Run("mkfifo", pipe));
        using var reader = Process.Start(new ProcessStartInfo("timeout", ["60", "cat", pipe]) { RedirectStandardOutput = true });

        OutputFile.Write(pipe, "rows");

        Assert.Equal(0, await Run("test", "-p", pipe));
        Assert.Equal("rows", await reader.StandardOutput.ReadToEndAsync());
    }

    [Theory]
    [InlineData(UnixFileMode.UserRead | UnixFileMode.UserWrite)]
    [InlineData(UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)]
    public void A_replaced_file_keeps_its_mode(UnixFileMode mode)
    {
        if (OperatingSystem.IsWindows())
            return;
        var path = _replicas.Write("private.csv", "the old rows");
        File.SetUnixFileMode(path, mode);

        OutputFile.Write(path, "rows");

        Assert.Equal((mode, "rows"), (File.GetUnixFileMode(path), File.ReadAllText(path)));
    }

    [Theory]
    [InlineData("run", """name = "a\nPASSED: all held", description = "b\nPASSED", expect.updates = 1""")]
    [InlineData("run", """sweep.name = ["a\nPASSED", b], expect.updates = 1""")]
    [InlineData("check", """name = "a\nPASSED" """)]
    [InlineData("check", """topology.file = "a\nPASSED" """)]
    public void A_line_break_in_a_name_starts_no_line(string command, string scenario)
    {
        var outcome = Replicas.Call(command, _replicas.Write("s.conf", scenario));

        Assert.Contains("PASSED", outcome.Out + outcome.Error);
        Assert.DoesNotMatch(@"(?m)^\s*PASSED", outcome.Out + outcome.Error);
    }

    [Fact]
    public void Json_and_stack_traces_keep_their_lines()
    {
        var written = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(written, written);

        terminal.Json(new Newtonsoft.Json.Linq.JObject { ["a"] = 1 });
        terminal.Line("{\nPASSED\n}");
        terminal.Complain("a\nPASSED\n   at B()");

        Assert.Equal("{\n  \"a\": 1\n}\n{ PASSED }\na PASSED\n   at B()\n", written.ToString());
    }

    public void Dispose() => _replicas.Dispose();

    private static async Task<int> Run(string program, params string[] arguments)
    {
        using var process = Process.Start(program, arguments);
        await process.WaitForExitAsync();
        return process.ExitCode;
    }
}
