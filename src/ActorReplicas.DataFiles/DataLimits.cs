using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>The bounds that keep any data file within a 512 MB heap. docs/input-files.md lists them.</summary>
internal static class DataLimits
{
    /// <summary>Applies to the file, and again to what it inflates to.</summary>
    public const int FileBytes = 32 << 20;
    public const int Links = 1_000_000;
    public const int ContactRows = 2_000_000;
    public const int UpdateRows = 1_000_000;

    /// <summary>How much of a table is looked at to tell what its columns are.</summary>
    public const int SampleCells = 200_000;
    public const int LineLength = 10_000;
    public const int NameLength = 256;
    public const int Nesting = 64;
    public const int XmlAttributes = 50_000;
    public const long Seconds = 100_000_000_000;
    public const int ErrorsShown = 20;
    public static readonly TimeSpan Latency = TimeSpan.FromDays(365);

    public static InputException Exceeded(SourcePosition position, long limit, string what) =>
        new(position, $"there are more than {InputError.Count(limit)} {what}, which is the limit");
}
