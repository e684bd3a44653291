using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Gets the text of a data file, gzipped or not.</summary>
internal static partial class DataFile
{
    private static ReadOnlySpan<byte> EndMark => "\0end of data\0"u8;

    /// <summary>With options, a message about the encoding gives the line that states it.</summary>
    public static string ReadText(
        IInputSource source, string path, SourcePosition namedAt, List<InputError>? warnings = null, ReadOptions? options = null)
    {
        var bytes = TextFile.ReadBytes(source, path, namedAt, DataLimits.FileBytes) ?? throw new InputException(
            namedAt, $"the file '{path}' does not exist", "A name is relative to the folder of the file that gives it.");
        var content = bytes is [0x1F, 0x8B, ..] ? Inflate(bytes, path, namedAt) : bytes;
        if (content is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new InputException(namedAt, $"'{path}' is not a text file", "Unpack an archive, or save a workbook as CSV.");
        var text = TextEncoding.Decode(
            content, path, warnings, options?.Encoding ?? DeclaredEncoding(content), options?.Line("encoding = NAME"));
        return text.Contains('\0')
            ? throw new InputException(namedAt, $"'{path}' is not a text file", "Save it as text; only gzip is unpacked.")
            : text;
    }

    // GZipStream takes a truncated file for a short one. A member of our own, put after it, comes out only if it was whole.
    private static ReadOnlySpan<byte> Inflate(byte[] bytes, string path, SourcePosition namedAt)
    {
        using var packed = new MemoryStream();
        packed.Write(bytes);
        using (var mark = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            mark.Write(EndMark);
        packed.Position = 0;
        try
        {
            using var gzip = new GZipStream(packed, CompressionMode.Decompress);
            var content = TextFile.ReadAtMost(gzip, DataLimits.FileBytes + EndMark.Length).AsSpan();
            return content.EndsWith(EndMark) ? content[..^EndMark.Length] : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new InputException(namedAt, $"the gzip file '{path}' is cut short or damaged", "Copy or compress it again.");
        }
        catch (IOException)
        {
            throw new InputException(namedAt, $"'{path}' inflates past the limit of {DataLimits.FileBytes >> 20} MB");
        }
    }

    // Editors that convert a file to Unicode leave its declaration as it was, so it counts only for other bytes.
    private static Encoding? DeclaredEncoding(ReadOnlySpan<byte> bytes) =>
        XmlDeclaration().Match(Encoding.ASCII.GetString(bytes[..Math.Min(bytes.Length, 200)])) is { Success: true } match
        && !Utf8.IsValid(bytes)
            ? CodePagesEncodingProvider.Instance.GetEncoding(match.Groups[1].Value)
            : null;

    [GeneratedRegex("""^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']""")]
    private static partial Regex XmlDeclaration();
}
