using System.Text;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using Spectre.Console;

namespace ActorReplicas.Cli.Output;

/// <summary>
/// Results go to standard output, and progress and errors to standard error. Whatever is not a terminal gets plain text.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error, CancellationToken cancellation = default)
    : IProgressDisplay
{
    private const int PlainWidth = 10_000;

    public TextWriter Out { get; } = output;

    public TextWriter Error { get; } = error;

    public CancellationToken Cancellation { get; } = cancellation;

    private bool OutIsLive { get; init; }

    private bool ErrorIsLive { get; init; }

    public static Terminal OfProcess(CancellationToken cancellation)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var isDumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        return new Terminal(
            new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = !Console.IsOutputRedirected },
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true },
            cancellation)
        {
            OutIsLive = !Console.IsOutputRedirected && !isDumb,
            ErrorIsLive = !Console.IsErrorRedirected && !isDumb,
        };
    }

    public void Line(string text = "") => Out.WriteLine(Words.Harmless(text));

    /// <summary>A line that gives a verdict: green or red on a terminal.</summary>
    public void Verdict(bool isGood, string text) => Out.WriteLine(
        OutIsLive && Environment.GetEnvironmentVariable("NO_COLOR") is null
            ? $"\e[1;{(isGood ? 32 : 31)}m{Words.Harmless(text)}\e[0m"
            : Words.Harmless(text));

    public void Complain(string text) => Error.WriteLine(Words.Harmless(text));

    public void Json(JToken json) =>
        Out.WriteLine(JsonConvert.SerializeObject(json, Formatting.Indented, new JsonSerializerSettings
        {
            StringEscapeHandling = OutIsLive ? StringEscapeHandling.EscapeNonAscii : StringEscapeHandling.Default,
        }));

    /// <summary>The first <paramref name="textColumns"/> are aligned left, and the rest, which hold numbers, right.</summary>
    public void Table(IReadOnlyList<string> headers, IEnumerable<IEnumerable<string>> rows, int textColumns = 1)
    {
        var table = new Table().Border(TableBorder.None);
        foreach (var (index, header) in headers.Index())
            table.AddColumn(new TableColumn(Cell(header, Decoration.Bold))
            {
                Alignment = index < textColumns ? Justify.Left : Justify.Right,
            }.PadRight(2));
        foreach (var row in rows)
            table.AddRow(row.Select(cell => Cell(cell, Decoration.None)));

        var drawn = new StringWriter();
        ConsoleOn(drawn, OutIsLive).Write(table);
        foreach (var line in drawn.ToString().TrimEnd().Split('\n'))
            Out.WriteLine(line.TrimEnd());
    }

    /// <summary>
    /// Does the work under a progress bar, if there is a terminal to show one. The work reports the share done, from 0 to 1.
    /// </summary>
    public T WithProgress<T>(string label, Func<Action<double>, T> work) => ErrorIsLive ? WithBar(label, work) : work(_ => { });

    public void RestoreCursor()
    {
        if (ErrorIsLive)
            Error.Write("\e[?25h");
    }

    private static Text Cell(string text, Decoration decoration) => new(Words.Harmless(text), new Style(decoration: decoration));

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool isLive)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isLive ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = isLive ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = isLive ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = isLive && Console.WindowWidth > 0 ? Console.WindowWidth : isLive ? 80 : PlainWidth;
        return console;
    }

    private T WithBar<T>(string label, Func<Action<double>, T> work) => ConsoleOn(Error, isLive: true).Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
        .Start(context =>
        {
            var bar = context.AddTask(Markup.Escape(Words.Harmless(label)), maxValue: 1);
            return work(done => bar.Value = done);
        });
}
