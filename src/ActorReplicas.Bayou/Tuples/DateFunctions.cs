using System.Text;

namespace ActorReplicas.Bayou.Tuples;

/// <summary>
/// SQLite's date functions without the clock and the time zone. 'now' can come from data, so only the call itself can tell.
/// Each is replaced by one that looks at its arguments and then has the real one run on a connection of its own.
/// </summary>
internal static class DateFunctions
{
    public static readonly string[] Names = ["date", "time", "datetime", "julianday", "unixepoch", "strftime", "timediff"];

    private static readonly Lazy<Connection> Calculator = new(() => new Connection(replacesDates: false));

    public static string Objection(string what) =>
        $"{what} reads a replica's own clock or time zone; choose the time in the client and pass it in";

    public static object? Call(string name, object?[] args)
    {
        var time = name == "strftime" ? 1 : 0;
        if (args.Length <= time)
            throw WriteFailure.Refusal(Objection($"{name}() without a time"));
        for (var index = time; index < args.Length; index++)
        {
            var word = Word(args[index]);
            var isTime = index == time || name == "timediff";
            if (word is "now" or "localtime" or "utc" || (isTime && word is "subsec" or "subsecond"))
                throw WriteFailure.Refusal(Objection($"{name}('{word}')"));
        }

        lock (Calculator)
            return Calculator.Value.Run($"SELECT {name}({string.Join(',', args.Select(_ => '?'))})", args)[0][0];
    }

    // SQLite reads a blob as text, and text up to its first zero.
    private static string? Word(object? value) => value switch
    {
        string text => text.Split('\0')[0].ToLowerInvariant(),
        byte[] blob => Word(Encoding.UTF8.GetString(blob)),
        RawText text => Word(Convert.FromHexString(text.Hex)),
        _ => null,
    };
}
