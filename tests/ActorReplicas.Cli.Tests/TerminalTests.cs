using ActorReplicas.Cli.Output;

namespace ActorReplicas.Cli.Tests;

public sealed class TerminalTests
{
    private static readonly string[] Headers =
        ["faults.message-loss", "convergence-rounds", "95% interval", "identical-conflict-rate", "metadata-sent", "checks"];

    private static readonly string[][] Rows =
    [
        ["a rather long description of the first point", "12.25 ± 0.31", "11.94 to 12.56", "0.125", "1,204", "held"],
        ["10%", "7 ± 1", "6 to 8", "0.5", "88,000", "FAILED"],
    ];

    [Theory]
    [InlineData(120)]
    [InlineData(80)]
    [InlineData(60)]
    public void A_table_fits_and_keeps_every_word_and_number_whole(int width)
    {
        var text = Print(width, terminal => terminal.Table(Headers, Rows));
        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, width));
        var words = Rows.Append(Headers).SelectMany(row => row).SelectMany(cell => cell.Split(' ')).ToHashSet();
        Assert.Equal(words, text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).ToHashSet());
        Assert.All(Rows.SelectMany(row => row[1..]), number => Assert.Contains(number, text));
    }

    [Fact]
    public void Each_part_of_a_divided_table_names_its_rows() => Assert.All(
        Print(60, terminal => terminal.Table(Headers, Rows)).Split("\n\n"), part => Assert.Contains("\n10% ", part));

    [Fact]
    public void Prose_breaks_between_words_and_keeps_its_indent() => Assert.Equal(
        "  one two\n  three\n  incomprehensibly\n  four\n",
        Print(10, terminal => terminal.Prose("  one two three incomprehensibly four")));

    private static string Print(int width, Action<Terminal> print)
    {
        var output = new StringWriter { NewLine = "\n" };
        print(new Terminal(output, TextWriter.Null) { Width = width });
        return output.ToString();
    }
}
