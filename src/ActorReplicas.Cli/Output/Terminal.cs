using System.Text;
using ActorReplicas.Hocon;
using ActorReplicas.Reports;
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

    /// <summary>The columns that tables and prose must fit. A file or a pipe has room for anything.</summary>
    public int Width { get; init; } = PlainWidth;

    private static int WindowWidth => Console.WindowWidth > 0 ? Console.WindowWidth : 80;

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
            Width = Console.IsOutputRedirected ? PlainWidth : WindowWidth,
            OutIsLive = !Console.IsOutputRedirected && !isDumb,
            ErrorIsLive = !Console.IsErrorRedirected && !isDumb,
        };
    }

    public void Line(string text = "") => Out.WriteLine(Words.Harmless(text));

    /// <summary>Sentences, broken between words. A command to copy is a <see cref="Line"/>, so that it stays whole.</summary>
    public void Prose(string text)
    {
        foreach (var line in Wrapping.Lines(Words.Harmless(text), Width))
            Out.WriteLine(line);
    }

    /// <summary>A line that gives a verdict: green or red on a terminal.</summary>
    public void Verdict(bool isGood, string text)
    {
        var isColoured = OutIsLive && Environment.GetEnvironmentVariable("NO_COLOR") is null;
        foreach (var line in Wrapping.Lines(Words.Harmless(text), Width))
            Out.WriteLine(isColoured ? $"\e[1;{(isGood ? 32 : 31)}m{line}\e[0m" : line);
    }

    public void Complain(string text) => Error.WriteLine(Words.Harmless(text));

    public void Json(JToken json) =>
        Out.WriteLine(JsonConvert.SerializeObject(json, Formatting.Indented, new JsonSerializerSettings
        {
            StringEscapeHandling = OutIsLive ? StringEscapeHandling.EscapeNonAscii : StringEscapeHandling.Default,
        }));

    /// <summary>The first <paramref name="textColumns"/> are aligned left, and the rest, which hold numbers, right.</summary>
    public void Table(IReadOnlyList<string> headers, IEnumerable<IEnumerable<string>> rows, int textColumns = 1)
    {
        List<string[]> cells = [.. rows.Prepend(headers)
            .Select(row => row.Concat(Enumerable.Repeat("", headers.Count)).Take(headers.Count).Select(Words.Harmless).ToArray())];
        foreach (var (index, columns) in new TableFitter(cells, textColumns, Width).Parts().Index())
        {
            if (index > 0)
                Out.WriteLine();
            Draw(columns);
        }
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

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool isLive, int width)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isLive ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = isLive ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = isLive ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = width;
        return console;
    }

    private void Draw(List<(bool IsText, string[] Cells)> columns)
    {
        var table = new Table().Border(TableBorder.None);
        foreach (var (isText, cells) in columns)
        {
            table.AddColumn(new TableColumn(new Text(cells[0], new Style(decoration: Decoration.Bold)))
            {
                Alignment = isText ? Justify.Left : Justify.Right,
            }.PadRight(TableFitter.Gap));
        }

        for (var row = 1; row < columns[0].Cells.Length; row++)
            table.AddRow(columns.Select(column => new Text(column.Cells[row])));

        // The cells are already wrapped, and with less room the library would break them again in mid-word.
        var drawn = new StringWriter();
        ConsoleOn(drawn, OutIsLive, PlainWidth).Write(table);
        foreach (var line in drawn.ToString().TrimEnd().Split('\n'))
            Out.WriteLine(line.TrimEnd());
    }

    private T WithBar<T>(string label, Func<Action<double>, T> work) => ConsoleOn(Error, isLive: true, WindowWidth).Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
        .Start(context =>
        {
            var bar = context.AddTask(Markup.Escape(Words.Harmless(label)), maxValue: 1);
            return work(done => bar.Value = done);
        });
}
