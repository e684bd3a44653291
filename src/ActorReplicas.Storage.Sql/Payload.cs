using System.Security.Cryptography;
using System.Text;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Storage.Sql;

/// <summary>
/// A journal entry or a snapshot: <c>{"sha256":"…","events":[[row, …], …]}</c>. An entry has all the
/// events that gathered while the one before it was being written. A snapshot is one event that writes every row.
/// </summary>
internal sealed record Payload(IReadOnlyList<Row[]> Events)
{
    public const string Manifest = "events/1";

    private const int RowDepth = 3;
    private static readonly int HeadLength = Head([]).Length;

    public IEnumerable<Row> Rows => Events.SelectMany(rows => rows);

    /// <exception cref="InvalidDataException">It is not what was written.</exception>
    public static Payload FromBytes(byte[] bytes, string manifest)
    {
        if (manifest != Manifest)
            throw new InvalidDataException($"an entry has the unknown manifest {Words.Quote(manifest)}");
        if (bytes.Length < HeadLength || !bytes.AsSpan().StartsWith(Head(bytes.AsSpan(HeadLength))))
            throw new InvalidDataException("an entry does not match its checksum");

        var text = new StreamReader(new MemoryStream(bytes));
        using var json = new JsonTextReader(text) { DateParseHandling = DateParseHandling.None, MaxDepth = 512 };
        var events = new List<Row[]>();
        var rows = new List<Row>();
        while (json.Read())
        {
            if (json is { TokenType: JsonToken.StartArray, Depth: RowDepth })
            {
                rows.Add(RowOf(JArray.Load(json)));
            }
            else if (json is { TokenType: JsonToken.EndArray, Depth: RowDepth - 1 })
            {
                events.Add([.. rows]);
                rows.Clear();
            }
        }

        return new(events);
    }

    public byte[] ToBytes()
    {
        var stream = new MemoryStream(HeadLength + Rows.Sum(row => row.Size + 10) + 16) { Position = HeadLength };
        using (var text = new StreamWriter(stream, new UTF8Encoding(false, throwOnInvalidBytes: false), 1 << 14))
        {
            text.Write("\"events\":[");
            foreach (var (index, rows) in Events.Index())
            {
                text.Write(index == 0 ? "[" : ",[");
                for (var row = 0; row < rows.Length; row++)
                {
                    text.Write(row == 0 ? "" : ",");
                    Write(text, rows[row]);
                }

                text.Write(']');
            }

            text.Write("]}");
        }

        var bytes = stream.ToArray();
        Head(bytes.AsSpan(HeadLength)).CopyTo(bytes, 0);
        return bytes;
    }

    /// <summary>A row is <c>[owner, key, value]</c>, or <c>[owner, key]</c> to erase.</summary>
    private static void Write(TextWriter text, Row row)
    {
        text.Write($"[{JsonConvert.ToString(row.Owner)},{JsonConvert.ToString(row.Key)}{(row.Json is null ? "" : ",")}");
        text.Write(row.Json);
        text.Write(']');
    }

    private static Row RowOf(JArray row) => Row.Of((string)row[0]!, (string)row[1]!, row.ElementAtOrDefault(2));

    private static byte[] Head(ReadOnlySpan<byte> rest) =>
        Encoding.ASCII.GetBytes($"{{\"sha256\":\"{Convert.ToHexStringLower(SHA256.HashData(rest))}\",");
}
