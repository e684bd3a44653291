using ActorReplicas.Cli.Output;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Tests;

public sealed record Outcome(int Code, string Out, string Error)
{
    public JObject Json => JObject.Parse(Out);

    public JToken Point => Json["points"][0];
}

/// <summary>The command, in this process or in one of its own, with a scratch folder for its files.</summary>
public sealed class Replicas : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("replicas-tests-");

    public string Folder => _folder.FullName;

    public static Outcome Call(params string[] arguments)
    {
        var (output, error) = (new StringWriter { NewLine = "\n" }, new StringWriter { NewLine = "\n" });
        return new Outcome(CommandLine.Run(arguments, new Terminal(output, error)), output.ToString(), error.ToString());
    }

    public static System.Diagnostics.Process Start(string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new System.Diagnostics.ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_TieredPGO"] = "0" },
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return System.Diagnostics.Process.Start(start);
    }

    public static Outcome Finish(System.Diagnostics.Process process)
    {
        using (process)
        {
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Outcome(process.ExitCode, output, error.Result);
        }
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public Outcome Run(string scenario, params string[] options) => Call(["run", Write("scenario.conf", scenario), .. options]);

    public void Dispose() => _folder.Delete(recursive: true);
}
