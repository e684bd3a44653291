using System.Text.RegularExpressions;
using ActorReplicas.Cli.Output;

namespace ActorReplicas.Cli.Tests;

/// <summary>Follows a page as a reader would, in an empty folder.</summary>
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
[Collection(nameof(ManualTests))]
public sealed class ManualTests : IDisposable
{
    private const string Prompt = "$ replicas ";

    // Some blocks take a minute or need node.
    private static readonly bool FollowsAll = Environment.GetEnvironmentVariable("REPLICAS_FULL_MANUAL") is not null;

    private readonly Replicas _replicas = new();
    private readonly string _home = Environment.CurrentDirectory;

    public void Dispose()
    {
        Environment.CurrentDirectory = _home;
        _replicas.Dispose();
    }

    public static TheoryData<string> PagesWithTranscripts =>
        [.. Pages.Where(page => Blocks(page).Any(block => block.Text.StartsWith(Prompt, StringComparison.Ordinal)))];

    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(Path.GetFileNameWithoutExtension).Order();

    [Theory]
    [MemberData(nameof(PagesWithTranscripts))]
    public void The_commands_of_a_page_print_what_it_shows(string page)
    {
        Environment.CurrentDirectory = _replicas.Folder;
        var commands = 0;
        foreach (var (lead, language, text) in Blocks(page))
        {
            if (Regex.Match(lead, "Save [^.]*as `([^`]+)`") is { Success: true } save)
                _replicas.Write(save.Groups[1].Value, text);
            else if (language == "console" && (FollowsAll || !lead.Contains("<!-- full -->", StringComparison.Ordinal)))
                commands += Regex.Split(text, $"^{Regex.Escape(Prompt)}", RegexOptions.Multiline).Skip(1).Count(Follow);
        }

        Assert.True(commands > 0);
    }

    [Fact]
    public void The_commands_that_are_shown_without_output_are_well_formed()
    {
        var root = CommandLine.Commands(new Terminal(TextWriter.Null, TextWriter.Null));
        var commands = Pages.SelectMany(Blocks).Where(block => block.Language == "sh")
            .SelectMany(block => Regex.Matches(block.Text, "^replicas ([^\n#&>$]*)", RegexOptions.Multiline))
            .Select(line => line.Groups[1].Value)
            .ToList();

        Assert.NotEmpty(commands);
        Assert.All(commands, command => Assert.Empty(root.Parse(WordsOf(command)).Errors));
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
        var outcome = Replicas.Call(WordsOf(command));
        var printed = outcome.Code > 1 ? outcome.Error : outcome.Out;

        var pattern = string.Join(".*", Squeezed(shown).Split("...").Select(piece => Regex.Escape(piece.Trim())));
        Assert.True(Regex.IsMatch(Squeezed(printed), $"^{pattern}$"), $"$ replicas {command}\n{outcome.Out}{outcome.Error}");
        return true;
    }

    private static string[] WordsOf(string command) =>
    [
        .. Regex.Matches(command, """'(?<word>[^']*)'|"(?<word>(\\"|[^"])*)"|(?<word>\S+)""")
            .Select(match => match.Groups["word"].Value.Replace("\\\"", "\"", StringComparison.Ordinal)),
    ];

    private static string Squeezed(string text) => Regex.Replace(text, @"\s+", " ").Trim();
}
