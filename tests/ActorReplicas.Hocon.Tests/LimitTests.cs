namespace ActorReplicas.Hocon.Tests;

/// <summary>In the repeated text, @ stands for the number of the repeat and ^ for the next number.</summary>
public class LimitTests
{
    private readonly MemoryInput _input = [];

    [Theory]
    [InlineData("a = ", "[", 100_000, "nested more than 64")]
    [InlineData("", "a.", 100_000, "nested more than 64")]
    [InlineData("", "a.b.c {", 100_000, "nested more than 64")]
    [InlineData("a0 = 1\n", "a^ = [${a@}]\n", 100, "nested more than 64")]
    [InlineData("", "a@ = ${a^}x\n", 10_000, "chain of more than 256")]
    [InlineData("", "a@ = { 0 = ${a^} } []\n", 10_000, "chain of more than 256")]
    [InlineData("a = laugh\n", "a = ${a}${a}\n", 64, "32 MB of text")]
    [InlineData("a = [1]\n", "a = ${a}${a}\n", 64, "1,000,000 values")]
    [InlineData("a0 = 1\n", "a^ = [${a@}, ${a@}]\n", 60, "expands past the limit")]
    [InlineData("a0 = 1\n", "a^ { p = ${a@}, q = ${a@} }\n", 60, "expands past the limit")]
    [InlineData("z = ${a40}, a0 {}\n", "a^ { p = ${a@} ${a@}, q = ${a@} ${a@} }\n", 40, "working memory")]
    [InlineData("[", "1,", 1_000_001, "more than 1,000,000 values")]
    [InlineData("", "include \"none.conf\"\n", 1_001, "more than 1,000 includes")]
    public void What_passes_a_limit_is_refused(string start, string repeated, int times, string error) =>
        Assert.Contains(error, OnSmallStack(() => _input.Refusal(start + Repeat(repeated, times))));

    [Theory]
    [InlineData("r = x, a = [", "{ do = put, replica = ${r}, key = k@, value = @ }\n", 50_000, "]")]
    [InlineData("", "a.k@ = @\n", 100_000, "")]
    [InlineData("", "a += @\n", 50_000, "")]
    [InlineData("a {}\n", "a = ${a} { k@ = @ }\n", 5_000, "")]
    [InlineData("a = []\n", "a = [@] ${a}\n", 1_000, "")]
    public void Large_ordinary_documents_resolve(string start, string repeated, int times, string end)
    {
        var a = ((HoconObject)OnSmallStack(() => _input.Parse(start + Repeat(repeated, times) + end).Resolve()))["a"];
        Assert.Equal(times, a is HoconArray array ? array.Items.Count : ((HoconObject)a).Fields.Count);
    }

    [Fact]
    public void Included_files_are_limited_alone_together_and_in_depth()
    {
        _input["huge.conf"] = new string('#', (8 << 20) + 1);
        _input["big.conf"] = new string('#', 6 << 20);
        for (var i = 0; i < 40; i++)
            _input[$"{i}.conf"] = $"include \"{i + 1}\"";
        Assert.Contains("limit of 8 MB", _input.Refusal("include \"huge\""));
        Assert.Contains("limit of 16 MB", _input.Refusal(Repeat("include \"big\"\n", 3)));
        Assert.Contains("more than 32 includes", OnSmallStack(() => _input.Refusal("include \"0\"")));
    }

    private static string Repeat(string text, int times) =>
        string.Concat(Enumerable.Range(0, times).Select(i => text.Replace("@", $"{i}").Replace("^", $"{i + 1}")));

    private static T OnSmallStack<T>(Func<T> work)
    {
        var task = new Task<T>(work);
        var thread = new Thread(task.RunSynchronously, 1 << 20);
        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }
}
