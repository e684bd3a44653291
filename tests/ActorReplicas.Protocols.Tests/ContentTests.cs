namespace ActorReplicas.Protocols.Tests;

public sealed class ContentTests
{
    [Theory]
    [InlineData("\"Y\"", "\"X\"", """["X","Y"]""")]
    [InlineData("""["X","Y"]""", """["Z","X"]""", """["X","Y","Z"]""")]
    [InlineData("10", "9", "[9,10]")]
    [InlineData("1.0", "1", "1")]
    [InlineData("null", "\"kept\"", "\"kept\"")]
    [InlineData("""{"a":1,"b":2}""", """{"b":2,"a":1}""", """{"a":1,"b":2}""")]
    [InlineData("\"2020-01-01T00:00:00+02:00\"", "true", """["2020-01-01T00:00:00+02:00",true]""")]
    public void Values_merge_to_their_sorted_distinct_parts(string one, string other, string merged)
    {
        ItemVersion[] siblings = [Version(one), Version(other)];

        Assert.Equal(merged, Content.Merged(siblings).ToString());
        Assert.Equal(Content.Merged(siblings), Content.FromJson(Content.Merged([.. siblings.Reverse()]).ToJson()));
    }

    [Fact]
    public void Two_deletes_merge_to_a_delete() => Assert.True(Content.Merged([Version("null"), Version("null")]).IsDeleted);

    private static ItemVersion Version(string json) =>
        new(new ItemCatalog()["x"], new VersionId(0, 1), Content.Of(JsonValues.Parse(json)), TimeSpan.Zero, []);
}
