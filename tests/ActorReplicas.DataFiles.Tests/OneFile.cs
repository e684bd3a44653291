using System.IO.Compression;
using System.Text;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles.Tests;

/// <summary>A source whose every file has the same bytes.</summary>
internal sealed class OneFile(byte[] bytes) : IInputSource
{
    private static readonly SourcePosition NamedAt = new("main.conf", 7, 3);

    public OneFile(string text)
        : this(Encoding.UTF8.GetBytes(text))
    {
    }

    public static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(content);
        return packed.ToArray();
    }

    public static string Refusal(Func<object> read) => Assert.Throws<InputException>(read).Message;

    public byte[] ReadFile(string path, long maxBytes) =>
        bytes is null ? null : TextFile.ReadAtMost(new MemoryStream(bytes), maxBytes);

    public string Variable(string name) => null;

    public Graph Graph(string path = "f", int maxNodes = 100) => GraphFile.Read(this, path, NamedAt, maxNodes);

    public ContactTrace Trace(int maxNodes = 100) => ContactFile.Read(this, "f", NamedAt, maxNodes);

    /// <summary>The nodes, then the links by index.</summary>
    public string DrawGraph()
    {
        var graph = Graph();
        return $"{string.Join('|', graph.Nodes)} {string.Join(' ', graph.Links.Select(link => $"{link.A}-{link.B}"))}".Trim();
    }

    /// <summary>The nodes, then each contact by name, in seconds.</summary>
    public string DrawTrace()
    {
        var ((nodes, _), contacts, _) = Trace();
        var drawn = contacts.Select(c =>
            FormattableString.Invariant($"{nodes[c.A]}-{nodes[c.B]}@{c.Start.TotalSeconds}..{c.End.TotalSeconds}"));
        return $"{string.Join('|', nodes)} {string.Join(' ', drawn)}";
    }
}
