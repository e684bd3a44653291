using System.IO.Compression;
using System.Text;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles.Tests;

/// <summary>A source whose every file has the same bytes.</summary>
internal sealed class OneFile(byte[] bytes) : IInputSource
{
    private static readonly SourcePosition NamedAt = new("main.conf", 7, 3);
    private static readonly ReadOptions Plain = new("key", "f");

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

    public ReadOptions Options { get; init; } = Plain;

    /// <summary>The file as it was last read.</summary>
    public DataText Text { get; private set; }

    public Graph Graph(string path = "f", int maxNodes = 100) => GraphFile.Read(Open(path), maxNodes);

    public ContactTrace Trace(int maxNodes = 100) => ContactFile.Read(Open("f"), maxNodes);

    public List<UpdateRow> Updates() => UpdateFile.Read(Open("f"));

    /// <summary>This file with the options that a message offers, such as <c>columns { a = 1, b = 2 }</c>.</summary>
    public OneFile With(string options)
    {
        var keys = (HoconObject)HoconDocument.Parse(options, "main.conf", this).Resolve();
        string Text(string key) => (keys[key] as HoconScalar)?.Text;
        return new(bytes)
        {
            Options = Plain with
            {
                Columns = ((keys["columns"] as HoconObject)?.Fields ?? []).ToDictionary(
                    field => field.Key,
                    field => new ColumnName((int?)Quantities.Number(field.Value), ((HoconScalar)field.Value).Text, NamedAt)),
                Format = Text("format"),
                Separator = Text("separator") == "space" ? ' ' : Text("separator")?[0],
                Header = Text("header") is { } header ? header == "true" : null,
                Encoding = Text("encoding") is { } name ? TextEncoding.Named(name) : null,
                TimeUnit = Text("time-unit") is { } unit ? new TimeSpan((long)Quantities.Ticks("1" + unit)) : null,
                Ignore = (keys["ignore"] as HoconArray)?.Items.Select(item => ((HoconScalar)item).Text).ToHashSet(),
            },
        };
    }

    private DataText Open(string path) => Text = new DataText(this, path, NamedAt, Options);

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
