using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ActorReplicas.Cli.Tests.Cluster;

/// <summary>A real <c>replicas worker</c> on a free loopback port.</summary>
public sealed class WorkerProcess(params string[] options) : IDisposable
{
    private readonly Process _process = Replicas.Start(["worker", "--listen", "127.0.0.1:0", "--jobs", "1", .. options]);

    public string Address =>
        field ??= Regex.Matches(Line(_process.StandardOutput), @"(?<=^Listening on )127\.0\.0\.1:\d+").Single().Value;

    public void AwaitAJob()
    {
        while (!Line(_process.StandardError).StartsWith("Serving", StringComparison.Ordinal))
        {
        }
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private string Line(StreamReader stream) =>
        stream.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)).Result
            ?? throw new IOException(_process.StandardError.ReadToEnd());
}
