using ActorReplicas.DataFiles;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Applications;
using ActorReplicas.Protocols;
using CsCheck;

namespace ActorReplicas.Emulator.Tests.Bayou;

public class BibTexTests
{
    private const string Sample = """
        % @article{hidden, title = {No}}
        Write to someone@example.org.
        @comment{ @article{also, title = {No}} }
        @preamble{ "\newcommand{\x}{y}" }
        @STRING(acm = "The {ACM}")
        @Article{one,
          Title = {Nested {B{r}aces}, 50% "quoted"},  % a remark
          journal = "Journal of " # ACM # {!},
          month = jul, year = 1995, crossref = {Two},
        }
        @book(two, publisher = "P{"}Q", year = 1990)
        """;

    [Fact]
    public void Strings_concatenation_braces_comments_and_cross_references_are_read()
    {
        var entries = Read(Sample);

        Assert.Equal([("article", "one"), ("book", "two")], entries.Select(entry => (entry.Type, entry.Label)));
        Assert.Equal(
            ["Nested {B{r}aces}, 50% \"quoted\"", "Journal of The {ACM}!", "July", "1995", "Two", "P{\"}Q"],
                entries[0].Fields.Values);
    }

    [Theory]
    [InlineData("@article{a,\n title = {open", "2:10", "never closed")]
    [InlineData("@article{a,\n journal = jacm }", "2:12", "no @string defines 'jacm'")]
    [InlineData("@article{a, year = 1\n title = {x}}", "2:2", "expected '}'")]
    [InlineData("@article{a, title {x}}", "1:19", "expected '='")]
    [InlineData("\n@article a, title = {x}}", "2:10", "expected '{'")]
    public void A_mistake_is_refused_with_its_place(string text, string place, string cause)
    {
        var message = Assert.Throws<InputException>(() => Read(text)).Message;

        Assert.StartsWith($"refs.bib:{place}:", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Strings_that_double_are_refused() => Assert.Contains("longer than", Assert.Throws<InputException>(() =>
        Read("@string{s = {xx}}" + string.Concat(Enumerable.Repeat("@string{s = s # s}", 40)))).Message);

    [Fact]
    public void Damaged_text_is_read_or_refused_and_nothing_else()
    {
        var random = new PCG(1, 1);
        for (var round = 0; round < 3000; round++)
        {
            var text = Sample.Remove((int)random.Next((uint)Sample.Length - 9), (int)random.Next(9));
            text = text.Insert((int)random.Next((uint)text.Length), $"{"@{}\"#\\%,"[(int)random.Next(8)]}");
            var error = Record.Exception(() => Read(text).Select(Bibliography.Add).ToList());
            Assert.True(error is null or InputException, $"{error}\n{text}");
        }
    }

    [Theory]
    [InlineData(@"M{\""u}ller \& Mu\~noz, Fran\c cois, \v{S}koda, Mart\'{\i}n, Stra\ss e",
        "Müller & Muñoz, François, Škoda, Martín, Straße")]
    [InlineData("The  {\\em {ACO}}\n \\textbf{Book}~II in $n \\log n$", "The ACO Book II in n log n")]
    [InlineData(@"{\noopsort{1973b}}1973", "1973")]
    public void Tex_becomes_plain_text(string tex, string text) => Assert.Equal(text, Tex.ToText(tex));

    [Theory]
    [InlineData("Mary Jones and A. Smith", "Jones95")]
    [InlineData("Jones, Jr., Mary", "Jones95")]
    [InlineData("Jan van den Berg", "VanDenBerg95")]
    [InlineData(@"L{\'o}pez-Ib{\'a}{\~n}ez, M.", "LopezIbanez95")]
    [InlineData("É. Müller", "Muller95")]
    [InlineData("{Barnes and Noble}", "BarnesandNoble95")]
    [InlineData("", "Anon95")]
    public void A_key_is_the_first_author_and_the_year(string author, string key) =>
        Assert.Equal(key, Add($"author = {{{author}}}, year = 1995")[0]);

    [Fact]
    public void A_year_is_found_among_other_digits() =>
        Assert.Equal("Jones68", Add(@"author = {Jones}, year = {\swap{--90}{1968}}")[0]);

    [Fact]
    public void A_publication_is_the_same_whatever_its_case_braces_and_punctuation()
    {
        var plain = Add("title = {Uber weak replicas}, year = 1995, journal = {J}")[1];

        Assert.Equal(plain, Add("title = {{\\\"U}ber {W}eak-Replicas!}, year = {1995}, booktitle = {J.}")[1]);
        Assert.NotEqual(plain, Add("title = {Uber weak replicas}, year = 1895, journal = {J}")[1]);
        Assert.NotEqual(plain, Add("title = {Uber weak replicas}, year = 1995, journal = {K}")[1]);
    }

    [Fact]
    public void The_names_that_biblatex_uses_give_the_year_and_the_journal()
    {
        var entry = Add("title = {Editorial}, date = {2001-03}, journaltitle = {Boats}");

        Assert.Equal(Add("title = {Editorial}, year = 2001, journal = {Boats}")[1], entry[1]);
        Assert.Contains("\"year\":\"2001\",\"journal\":\"Boats\"", (string)entry[3]);
    }

    private static IReadOnlyList<object> Add(string fields) => Bibliography.Add(Read($"@misc{{a, {fields}}}")[0]).Update[0].Args;

    private static IReadOnlyList<BibEntry> Read(string text)
    {
        var reader = new BibReader();
        reader.Read(text, "refs.bib");
        return reader.Entries();
    }
}
