using System.Text.RegularExpressions;

namespace ActorReplicas.Cli.Tests;

/// <summary>Follows a page as a reader would, in an empty folder.</summary>
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
[Collection(nameof(ManualTests))]
public sealed class ManualTests : IDisposable
{
    private readonly Replicas _replicas = new();
    private readonly string _home = Environment.CurrentDirectory;

    public void Dispose()
    {
        Environment.CurrentDirectory = _home;
        _replicas.Dispose();
    }

    [Theory]
    [InlineData("tutorial")]
    [InlineData("resolvers")]
    [InlineData("choosing")]
    [InlineData("model")]
    public void The_commands_of_a_page_print_what_it_shows(string page)
    {
        Environment.CurrentDirectory = _replicas.Folder;
        var commands = 0;
        foreach (var (lead, language, text) in Blocks(page))
        {
            if (Regex.Match(lead, "Save [^.]*as `([^`]+)`") is { Success: true } save)
                _replicas.Write(save.Groups[1].Value, text);
            else if (language == "console" && !lead.Contains("<!-- slow -->", StringComparison.Ordinal))
                commands += Regex.Split(text, @"^\$ replicas ", RegexOptions.Multiline).Skip(1).Count(Follow);
        }

        Assert.True(commands > 0);
    }

    [Fact]
    public void The_deployment_shown_is_the_example_that_ships() => Assert.Contains(
        Blocks("predicting").First(block => block.Language == "hocon").Text,
        File.ReadAllText(Repository.PathOf("scenarios/field-team.conf")),
        StringComparison.Ordinal);

    private static IEnumerable<(string Lead, string Language, string Text)> Blocks(string page)
    {
        var parts = File.ReadAllText(Repository.PathOf($"docs/{page}.md")).Split("```");
        return parts.Chunk(2).Where(pair => pair.Length == 2)
            .Select(pair => (pair[0].TrimEnd().Split("\n\n")[^1], pair[1].Split('\n')[0], pair[1].Split('\n', 2)[1]));
    }

    private static bool Follow(string transcript)
    {
        var (command, shown) = transcript.Split('\n', 2) is [var first, var rest] ? (first, rest) : (transcript, "");
        var outcome = Replicas.Call([.. Regex.Matches(command, @"'[^']*'|\S+").Select(word => word.Value.Trim('\''))]);

        var pattern = string.Join(".*", Squeezed(shown).Split("...").Select(piece => Regex.Escape(piece.Trim())));
        Assert.True(Regex.IsMatch(Squeezed(outcome.Out), $"^{pattern}$"), $"$ replicas {command}\n{outcome.Out}{outcome.Error}");
        return true;
    }

    private static string Squeezed(string text) => Regex.Replace(text, @"\s+", " ").Trim();
}
