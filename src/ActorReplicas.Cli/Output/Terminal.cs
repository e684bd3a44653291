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
    private const string Frame = "\n   at ";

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

    /// <summary>One line, whatever the text holds. Line ends at its end stay.</summary>
    public void Line(string text = "") => Out.WriteLine(OneLine(text));

    /// <summary>Strict JSON has no line break inside a text, so its lines are all its own.</summary>
    public void Json(HoconValue value) => Out.WriteLine(Words.Harmless(value.ToJson(indented: true)));

    /// <summary>Sentences, broken between words. A command to copy is a <see cref="Line"/>, so that it stays whole.</summary>
    public void Prose(string text)
    {
        foreach (var line in Wrapping.Lines(OneLine(text), Width))
            Out.WriteLine(line);
    }

    /// <summary>A line that gives a verdict: green or red on a terminal.</summary>
    public void Verdict(bool isGood, string text)
    {
        var isColoured = OutIsLive && Environment.GetEnvironmentVariable("NO_COLOR") is null;
        foreach (var line in Wrapping.Lines(OneLine(text), Width))
            Out.WriteLine(isColoured ? $"\e[1;{(isGood ? 32 : 31)}m{line}\e[0m" : line);
    }

    /// <summary>One line, and one more for each frame of a stack trace.</summary>
    public void Complain(string text) => Error.WriteLine(string.Join(Frame, text.Split(Frame).Select(OneLine)));

    public void Json(JToken json) =>
        Out.WriteLine(JsonConvert.SerializeObject(json, Formatting.Indented, new JsonSerializerSettings
        {
            StringEscapeHandling = OutIsLive ? StringEscapeHandling.EscapeNonAscii : StringEscapeHandling.Default,
        }));

    /// <summary>The first <paramref name="textColumns"/> are aligned left, and the rest, which hold numbers, right.</summary>
    public void Table(IReadOnlyList<string> headers, IEnumerable<IEnumerable<string>> rows, int textColumns = 1)
    {
        List<string[]> cells = [.. rows.Prepend(headers)
            .Select(row => row.Concat(Enumerable.Repeat("", headers.Count)).Take(headers.Count))
            .Select(row => row.Select(cell => OneLine(cell.TrimEnd('\n'))).ToArray())];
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

    // A name with a line break in it could otherwise start a line with PASSED.
    private static string OneLine(string text)
    {
        var content = text.TrimEnd('\n');
        return Words.Harmless(content.Replace('\n', ' ')) + text[content.Length..];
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
            var bar = context.AddTask(Markup.Escape(OneLine(label)), maxValue: 1);
            return work(done => bar.Value = done);
        });
}
