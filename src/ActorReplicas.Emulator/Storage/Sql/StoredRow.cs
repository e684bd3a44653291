using System.Globalization;
using System.Text;
using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage.Sql;

/// <summary>
/// A row with its JSON: <c>[owner, key, value]</c>, or <c>[owner, key]</c> to erase. Unlike tokens, text is safe on any thread.
/// </summary>
internal sealed record StoredRow(string Owner, string Key, string Json, bool Erases)
{
    // Making a writer costs more than most rows do.
    [ThreadStatic]
    private static (StringBuilder Text, JsonTextWriter Json) _reused;

    public static StoredRow Of(Row row)
    {
        var (text, json) = _reused;
        if (json is not { WriteState: WriteState.Start })
            _reused =
                (text = new StringBuilder(), json = new JsonTextWriter(new StringWriter(text, CultureInfo.InvariantCulture)));
        text.Clear();
        json.WriteStartArray();
        json.WriteValue(row.Owner);
        json.WriteValue(row.Key);
        row.Value?.WriteTo(json);
        json.WriteEndArray();
        return new(row.Owner, row.Key, text.ToString(), row.Value is null);
    }

    public static StoredRow Of(JArray row) => Of(new Row((string)row[0]!, (string)row[1]!, row.ElementAtOrDefault(2)));

    public JToken ReadValue()
    {
        // A token that still has a parent is copied whenever it is put elsewhere.
        var value = JsonValues.Parse(Json)[2]!;
        value.Remove();
        return value;
    }
}
