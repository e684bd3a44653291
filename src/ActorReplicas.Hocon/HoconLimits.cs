namespace ActorReplicas.Hocon;

/// <summary>The bounds that keep any document within a 512 MB heap and a 1 MB stack. docs/input-files.md lists them.</summary>
internal static class HoconLimits
{
    public const int FileBytes = 8 << 20;
    public const int IncludedCharacters = 16 << 20;
    public const int Includes = 1_000;
    public const int IncludeDepth = 32;
    public const int FileName = 4_096;
    public const int Nesting = 64;

    /// <summary>Values as written, and again with every substitution expanded.</summary>
    public const int Values = 1_000_000;

    /// <summary>The length of the result as indented JSON.</summary>
    public const int ExpandedCharacters = 32 << 20;

    /// <summary>Values that wait for one another while substitutions are resolved.</summary>
    public const int Chain = 256;

    /// <summary>An estimate of the bytes that resolving allocates, which bounds its time too.</summary>
    public const int ResolvingBytes = 256 << 20;

    public static InputException Exceeded(SourcePosition position, int limit, string what) =>
        new(position, $"there are more than {InputError.Count(limit)} {what}, which is the limit");

    public static InputException TooManyValues(SourcePosition position) =>
        TooLarge(position, $"{InputError.Count(Values)} values");

    public static InputException TooDeep(SourcePosition position) =>
        new(position, $"values are nested more than {Nesting} deep, which is the limit");

    public static InputException TooLarge(SourcePosition position, string limit) =>
        new(position, $"the document expands past the limit of {limit}", "Look for substitutions that repeat one another.");
}
