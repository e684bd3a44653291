using System.Text;

namespace ActorReplicas.Hocon.Tests;

public class TextFileTests
{
    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    [InlineData("windows-1252", false)]
    public void Every_encoding_and_line_end_gives_the_same_text(string name, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("é = 5€\r\nb\rc\n")];
        Assert.Equal("é = 5€\nb\nc\n", TextFile.Decode(bytes));
    }

    [Theory]
    [InlineData("a.conf", "b.conf", "b.conf")]
    [InlineData("x/y/a.conf", "./../b.conf", "x/b.conf")]
    [InlineData("../a.conf", "../z//b.conf", "../../z/b.conf")]
    [InlineData("x/a.conf", "/../b.conf", "/b.conf")]
    public void A_name_is_relative_to_the_file_that_gives_it(string naming, string name, string path) =>
        Assert.Equal(path, TextFile.Beside(naming, name));

    [Fact]
    public void Local_files_are_read_or_refused_with_the_cause()
    {
        var folder = Directory.CreateTempSubdirectory().FullName;
        var file = Path.Combine(folder, "a");
        try
        {
            Assert.Null(Read(file, 3));
            File.WriteAllText(file, "abc");
            Assert.Equal("abc", Read(file, 3));
            Assert.EndsWith("larger than the limit of 2 bytes", Assert.Throws<InputException>(() => Read(file, 2)).Message);
            Assert.Contains("a directory", Assert.Throws<InputException>(() => Read(folder, 3)).Message);
            Assert.Contains("not a valid file name", Assert.Throws<InputException>(() => Read("a\0", 3)).Message);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }

        static string Read(string path, long limit) => TextFile.Read(LocalInput.Instance, path, new("main.conf", 1, 1), limit);
    }
}
