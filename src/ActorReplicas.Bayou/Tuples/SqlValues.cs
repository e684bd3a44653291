using System.Globalization;
using System.Text;
using System.Text.Unicode;
using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou.Tuples;

/// <summary>Text that is not valid UTF-8. SQL can make it with a cast, and undo and checkpoints must keep it exactly.</summary>
internal sealed record RawText(string Hex);

/// <summary>SQLite's values as null, long, double, string, byte[] and <see cref="RawText"/>, and their exact JSON.</summary>
internal static class SqlValues
{
    private const string Allowed = "an SQL value must be null, a number, a string, true, false or { blob: \"hex digits\" }";

    public static object? From(object? value) => value switch
    {
        double.NaN => null,
        null or long or double or string or byte[] or RawText => value,
        int or uint or short or ushort or byte or sbyte => Convert.ToInt64(value, CultureInfo.InvariantCulture),
        float or decimal => From(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
        bool truth => truth ? 1L : 0L,
        JToken json => FromJson(json),
        _ => throw new ArgumentException($"SQLite cannot store a {value.GetType().Name}.", nameof(value)),
    };

    public static object FromUtf8(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? Encoding.UTF8.GetString(text) : new RawText(Convert.ToHexString(text));

    public static JToken ToJson(object? value) => value switch
    {
        // JSON has no infinity, and tools that rewrite it turn 1.0 into 1.
        double real when !double.IsFinite(real) || double.IsInteger(real) =>
            new JObject { ["real"] = real.ToString("R", CultureInfo.InvariantCulture) },
        byte[] blob => new JObject { ["blob"] = Convert.ToHexString(blob) },
        RawText text => new JObject { ["text"] = text.Hex },
        _ => new JValue(value),
    };

    public static JArray ToJson(IReadOnlyList<object?> row) => new(row.Select(ToJson));

    public static JArray ToJson(IReadOnlyList<IReadOnlyList<object?>> rows) => new(rows.Select(row => ToJson(row)));

    /// <summary>As people and scripts want to see it, with every finite number plain.</summary>
    public static JToken ToPlainJson(object? value) => value is double real && double.IsFinite(real) ? real : ToJson(value);

    public static string Describe(IEnumerable<IReadOnlyList<object?>> rows) => $"[{string.Join(',', rows.Select(DescribeRow))}]";

    public static string DescribeRow(IReadOnlyList<object?> row) => new JArray(row.Select(ToPlainJson)).ToString(Formatting.None);

    public static long JsonLength(IReadOnlyList<object?> row) => DescribeRow(row).Length;

    /// <summary>As <c>seat = 4, guest = "Ann"</c>.</summary>
    public static string DescribeNamed(IEnumerable<string> columns, IEnumerable<object?> row) =>
        string.Join(", ", columns.Zip(row, (column, value) => $"{column} = {JsonValues.Compact(ToPlainJson(value))}"));

    public static object? FromJson(JToken json)
    {
        try
        {
            return json switch
            {
                JValue { Value: System.Numerics.BigInteger huge } => (double)huge,
                JValue { Value: null or long or int or double or decimal or string or bool } plain => From(plain.Value),
                JObject { Count: 1, First: JProperty { Value: JValue { Value: string text } } tag } => tag.Name switch
                {
                    "real" => From(double.Parse(text, CultureInfo.InvariantCulture)),
                    "blob" => Convert.FromHexString(text),
                    "text" => FromUtf8(Convert.FromHexString(text)),
                    _ => throw new WriteFailure(Allowed),
                },
                _ => throw new WriteFailure(Allowed),
            };
        }
        catch (FormatException)
        {
            throw new WriteFailure(Allowed);
        }
    }

    public static object?[] RowFromJson(JToken row) => [.. row.Select(FromJson)];

    public static object?[][] RowsFromJson(JToken rows) => [.. rows.Select(RowFromJson)];

    /// <summary>Equal as SQL sees it, where 1 is 1.0, but with null equal to null.</summary>
    public static bool SameRows(IReadOnlyList<IReadOnlyList<object?>> left, IReadOnlyList<IReadOnlyList<object?>> right) =>
        left.Count == right.Count && left.Zip(right).All(rows =>
            rows.First.Count == rows.Second.Count && rows.First.Zip(rows.Second).All(pair => Same(pair.First, pair.Second)));

    public static ulong Mix(ulong hash, object? value) => value switch
    {
        long integer => StableHash.Mix(hash + 1, integer),
        double real => StableHash.Mix(hash + 2, BitConverter.DoubleToInt64Bits(real)),
        string text => StableHash.Mix(hash + 3, text),
        byte[] blob => StableHash.Mix(hash + 4, Convert.ToHexString(blob)),
        RawText text => StableHash.Mix(hash + 5, text.Hex),
        _ => StableHash.Mix(hash, 0L),
    };

    private static bool Same(object? left, object? right) => (left, right) switch
    {
        (long integer, double real) => integer == real && (long)real == integer,
        (double, long) => Same(right, left),
        (byte[] first, byte[] second) => first.AsSpan().SequenceEqual(second),
        _ => Equals(left, right),
    };
}
