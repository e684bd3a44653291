using System.Text;

namespace ActorReplicas.TestKit.Tests;

/// <summary>
/// Plays the files in transcripts/. A line that begins with "&gt;" is a command and the indented lines under it are its output.
/// REWRITE_TRANSCRIPTS=1 writes the output back instead of comparing it.
/// </summary>
public sealed class TranscriptTests
{
    public static TheoryData<string> Files => [.. Repository.Files("tests/ActorReplicas.TestKit.Tests/transcripts", "*.txt")];

    [Theory]
    [MemberData(nameof(Files))]
    public void Transcript(string file)
    {
        var expected = File.ReadAllText(Repository.PathOf(file));
        var actual = Play(expected.TrimEnd().Split('\n'));

        if (Environment.GetEnvironmentVariable("REWRITE_TRANSCRIPTS") == "1")
            File.WriteAllText(Repository.PathOf(file), actual);
        else
            Assert.Equal(expected, actual);
    }

    private static string Play(string[] lines)
    {
        const string Setup = "> setup ";
        using var cluster = lines.Where(line => line.StartsWith(Setup))
            .Aggregate(ClusterSetup.Of(), (setup, line) => setup.With(line[Setup.Length..])).Start();
        var text = new StringBuilder();
        foreach (var line in lines.Where(line => !line.StartsWith(' ')))
        {
            text.Append(line).Append('\n');
            if (!line.StartsWith('>') || line.StartsWith(Setup))
                continue;
            var before = cluster.Events.Count;
            var shown = Obey(cluster, line[2..].Split(' ', 2));
            foreach (var output in cluster.Events.Last(cluster.Events.Count - before).Select(WithoutTime).Concat(shown))
                text.Append("    ").Append(output).Append('\n');
        }

        cluster.Finish();
        return text.ToString();
    }

    private static string WithoutTime(string line) => line[line.IndexOf(' ')..].TrimStart();

    private static IEnumerable<string> Obey(TestCluster cluster, string[] command)
    {
        InFlightMessage Chosen() => cluster.InFlight[int.Parse(command[1]) - 1];
        if (command[0] == "show")
            return cluster[command[1]].ToString().Split('\n');
        if (command[0] == "in-flight")
            return [.. cluster.InFlight.Select((message, index) => $"{index + 1}. {message}")];

        Action action = command[0] switch
        {
            "start-pull" => () => cluster.StartPull(command[1].Split(' ')[0], from: command[1].Split(' ')[2]),
            "step" => () => cluster.Step(),
            "run" => () => cluster.RunUntilIdle(),
            "deliver" => () => cluster.Deliver(Chosen()),
            "drop" => () => cluster.Drop(Chosen()),
            "duplicate" => () => cluster.Duplicate(Chosen()),
            "hold" => () => Chosen().IsHeld = true,
            _ => () => cluster.Do($"do = {string.Join(", ", command)}"),
        };
        action();
        return [];
    }
}
