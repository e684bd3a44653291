using System.Runtime.InteropServices;
using SQLitePCL;

namespace ActorReplicas.Bayou.Tuples;

/// <summary>
/// One row's change, as what undoes it: delete the row with <paramref name="Added"/>'s key, put the removed one back.
/// </summary>
/// <param name="Table">The row's table.</param>
/// <param name="Added">The row id or primary key of the new row, if there is one.</param>
/// <param name="Removed">The whole old row, if there was one.</param>
internal readonly record struct RowChange(Table Table, object?[]? Added, object?[]? Removed);

/// <summary>
/// Feeds the undo log from SQLite's pre-update hook, which reports every row in the order that it changes, those changed by
/// triggers, cascades and REPLACE included.
/// </summary>
internal sealed unsafe class ChangeRecorder : IDisposable
{
    private readonly Connection _connection;
    private readonly Schema _schema;
    private GCHandle _self;

    public ChangeRecorder(Connection connection, Schema schema)
    {
        _connection = connection;
        _schema = schema;
        _self = GCHandle.Alloc(this, GCHandleType.Weak);
        Native.SetPreUpdateHook(connection.Handle, &OnChange, GCHandle.ToIntPtr(_self));
    }

    /// <summary>What users' statements have changed since it was last cleared.</summary>
    public List<RowChange> Changes { get; } = [];

    public void Dispose()
    {
        Native.SetPreUpdateHook(_connection.Handle, null, 0);
        if (_self.IsAllocated)
            _self.Free();
    }

    [UnmanagedCallersOnly]
    private static void OnChange(nint self, nint db, int action, byte* database, byte* table, long oldRowId, long newRowId)
    {
        if (GCHandle.FromIntPtr(self).Target is ChangeRecorder { _connection.Budget: { Failure: null } budget } recorder &&
            recorder._schema[Marshal.PtrToStringUTF8((nint)table)!] is { } changed)
        {
            recorder.Changes.Add(new(
                changed,
                action == raw.SQLITE_DELETE ? null : NewKey(db, changed, newRowId, budget),
                action == raw.SQLITE_INSERT ? null : OldRow(db, changed, oldRowId)));
        }
    }

    private static object?[] NewKey(nint db, Table table, long rowId, SqlBudget budget)
    {
        foreach (var column in table.StoredColumns)
            budget.SpendBytes(Native.SizeOf(NewValue(db, column)));
        if (!table.HasRowId)
            return Array.ConvertAll(table.KeyColumns, column => Native.Read(NewValue(db, column)));
        if (rowId == long.MaxValue)
            budget.Failure ??= WriteFailure.Refusal("after the largest row id, SQLite would choose row ids at random");
        return [rowId];
    }

    private static nint NewValue(nint db, int column)
    {
        _ = Native.NewValue(db, column, out var value);
        return value;
    }

    private static object?[] OldRow(nint db, Table table, long rowId)
    {
        var next = table.HasRowId ? 1 : 0;
        var row = new object?[next + table.StoredColumns.Length];
        row[0] = rowId;
        foreach (var column in table.StoredColumns)
        {
            _ = Native.OldValue(db, column, out var value);
            row[next++] = Native.Read(value);
        }

        return row;
    }
}
