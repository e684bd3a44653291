using System.Globalization;
using System.Text;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>
/// Reads BibTeX files in turn. Later files can use the strings of earlier ones, and entries can cross-refer to any.
/// </summary>
internal sealed class BibReader
{
    private const int MostEntries = 200_000;
    private const int LongestEntry = 60_000;
    private const long MostCharacters = 200_000_000;

    private readonly List<BibEntry> _entries = [];
    private readonly Dictionary<string, string> _strings = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12]
        .ToDictionary(month => month[..3], StringComparer.OrdinalIgnoreCase);

    private long _characters;

    /// <exception cref="InputException">The text is not BibTeX.</exception>
    public void Read(string text, string path)
    {
        var scanner = new BibScanner(text, path);
        while (scanner.NextCommand() is var (type, close))
        {
            if (type == "comment")
            {
                scanner.TextUntil(close);
                continue;
            }

            if (type == "preamble")
                Value(scanner);
            else if (type == "string")
                Fields(scanner, close).ToList().ForEach(field => _strings[field.Key] = field.Value);
            else
                Entry(scanner, type, close);
            scanner.Expect(close, "A comma, a brace or a quote is probably missing before this.");
        }
    }

    /// <summary>The entries read so far, each with the fields that it inherits through <c>crossref</c>.</summary>
    public IReadOnlyList<BibEntry> Entries()
    {
        var byLabel = _entries.ToLookup(entry => entry.Label, StringComparer.OrdinalIgnoreCase);
        return _entries.ConvertAll(entry =>
            entry.Fields.TryGetValue("crossref", out var label) && byLabel[label.Trim()].FirstOrDefault() is { } parent
                ? entry with { Fields = new(entry.Fields.UnionBy(parent.Fields, field => field.Key)) }
                : entry);
    }

    private void Entry(BibScanner scanner, string type, char close)
    {
        if (_entries.Count == MostEntries)
            throw scanner.Error($"an import can have at most {InputError.Count(MostEntries)} entries");
        var label = scanner.Label(close);
        _entries.Add(new(type, label, scanner.Take(',') ? Fields(scanner, close) : []));
    }

    private OrderedDictionary<string, string> Fields(BibScanner scanner, char close)
    {
        OrderedDictionary<string, string> fields = [];
        var length = 0;
        while (!scanner.IsAt(close))
        {
            var name = scanner.Name("a field's name").ToLowerInvariant();
            scanner.Expect('=', "A field is written as name = {value}.");
            var value = Value(scanner);
            RefuseLength(scanner, length += name.Length + value.Length);
            // As in BibTeX, the first of two fields with one name counts.
            fields.TryAdd(name, value);
            if (!scanner.Take(','))
                break;
        }

        return fields;
    }

    private string Value(BibScanner scanner)
    {
        var value = new StringBuilder();
        do
        {
            value.Append(scanner.Take('{') ? scanner.TextUntil('}') : scanner.Take('"') ? scanner.TextUntil('"') : Word(scanner));
            RefuseLength(scanner, value.Length);
        }
        while (scanner.Take('#'));

        return (_characters += value.Length) <= MostCharacters
            ? value.ToString()
            : throw scanner.Error($"the import expands to more than {InputError.Count(MostCharacters)} characters");
    }

    private string Word(BibScanner scanner)
    {
        var word = scanner.Name("a value");
        return word.All(char.IsAsciiDigit) ? word : _strings.GetValueOrDefault(word) ?? throw scanner.Error(
            $"no @string defines {InputError.Quote(word)}", "List the file that defines it first, or put the text in braces.",
            back: word.Length);
    }

    private static void RefuseLength(BibScanner scanner, int length)
    {
        if (length > LongestEntry)
            throw scanner.Error($"the entry is longer than {InputError.Count(LongestEntry)} characters");
    }
}
