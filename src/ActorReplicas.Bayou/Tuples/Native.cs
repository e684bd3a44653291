using System.Runtime.InteropServices;
using System.Text;
using SQLitePCL;

namespace ActorReplicas.Bayou.Tuples;

/// <summary>The parts of SQLite's C interface that SQLitePCL.raw leaves out, or offers only at a cost for each call.</summary>
internal static unsafe partial class Native
{
    private const string Library = "e_sqlite3";
    private const nint CopiesValue = -1;

    [LibraryImport(Library, EntryPoint = "sqlite3_preupdate_hook")]
    public static partial nint SetPreUpdateHook(
        nint db, delegate* unmanaged<nint, nint, int, byte*, byte*, long, long, void> hook, nint state);

    [LibraryImport(Library, EntryPoint = "sqlite3_preupdate_old")]
    public static partial int OldValue(nint db, int column, out nint value);

    [LibraryImport(Library, EntryPoint = "sqlite3_preupdate_new")]
    public static partial int NewValue(nint db, int column, out nint value);

    [LibraryImport(Library, EntryPoint = "sqlite3_column_value")]
    public static partial nint ColumnValue(nint statement, int column);

    [LibraryImport(Library, EntryPoint = "sqlite3_step")]
    public static partial int Step(nint statement);

    [LibraryImport(Library, EntryPoint = "sqlite3_reset")]
    public static partial int Reset(nint statement);

    [LibraryImport(Library, EntryPoint = "sqlite3_stmt_status")]
    public static partial int Status(nint statement, int counter, int clears);

    [LibraryImport(Library, EntryPoint = "sqlite3_bind_int64")]
    public static partial int BindInteger(nint statement, int index, long value);

    public static int BindText(nint statement, int index, string text) =>
        BindText(statement, index, text, Encoding.UTF8.GetByteCount(text), CopiesValue);

    public static int SizeOf(nint value) => TypeOf(value) is raw.SQLITE_TEXT or raw.SQLITE_BLOB ? Length(value) : 0;

    public static object? Read(nint value) => TypeOf(value) switch
    {
        raw.SQLITE_INTEGER => Integer(value),
        raw.SQLITE_FLOAT => Real(value),
        raw.SQLITE_TEXT => SqlValues.FromUtf8(new ReadOnlySpan<byte>(Bytes(value), Length(value))),
        raw.SQLITE_BLOB => new ReadOnlySpan<byte>(Bytes(value), Length(value)).ToArray(),
        _ => null,
    };

    [LibraryImport(Library, EntryPoint = "sqlite3_bind_text", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int BindText(nint statement, int index, string text, int bytes, nint destructor);

    [LibraryImport(Library, EntryPoint = "sqlite3_value_type")]
    private static partial int TypeOf(nint value);

    [LibraryImport(Library, EntryPoint = "sqlite3_value_int64")]
    private static partial long Integer(nint value);

    [LibraryImport(Library, EntryPoint = "sqlite3_value_double")]
    private static partial double Real(nint value);

    [LibraryImport(Library, EntryPoint = "sqlite3_value_blob")]
    private static partial byte* Bytes(nint value);

    [LibraryImport(Library, EntryPoint = "sqlite3_value_bytes")]
    private static partial int Length(nint value);
}
