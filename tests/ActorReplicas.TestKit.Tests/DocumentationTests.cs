using System.Text.RegularExpressions;

namespace ActorReplicas.TestKit.Tests;

public sealed class DocumentationTests
{
    public static TheoryData<string> Pages =>
        ["README.md", .. Repository.Files("docs", "*.md"), .. Repository.Files("src", "*.md")];

    /// <summary>The samples are compiled and run as tests of their own, so a page need only match them.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void Each_piece_of_CSharp_is_taken_from_the_samples(string page)
    {
        var samples = Repository.Files("docs/samples", "*.cs")
            .Append("tests/ActorReplicas.Stepping.Rewriter.Tests/ApplicationTests.cs")
            .Select(file => Squeezed(File.ReadAllText(Repository.PathOf(file))))
            .ToList();

        foreach (Match block in Regex.Matches(
            File.ReadAllText(Repository.PathOf(page)), "```csharp\n(.*?)```", RegexOptions.Singleline))
            Assert.True(samples.Exists(sample => sample.Contains(Squeezed(block.Groups[1].Value))),
                $"Not in docs/samples:\n{block.Value}");
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Each_link_leads_to_a_file(string page)
    {
        foreach (Match link in Regex.Matches(File.ReadAllText(Repository.PathOf(page)), @"\]\((?!https?:|#)([^)#\s]+)"))
            Assert.True(
                Path.Exists(Path.Combine(Path.GetDirectoryName(Repository.PathOf(page)), link.Groups[1].Value)), link.Value);
    }

    private static string Squeezed(string code) => Regex.Replace(code, @"\s+", " ").Trim();
}
