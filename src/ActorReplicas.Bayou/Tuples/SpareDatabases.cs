namespace ActorReplicas.Bayou.Tuples;

/// <summary>
/// Small databases that their last user has finished with. Opening one and compiling its statements takes longer than a short
/// run then spends in it. Each has one owner at a time, who begins by putting the schema's first rows back.
/// </summary>
internal static class SpareDatabases
{
    private const int MostKept = 32;
    private const long MostPages = 256;

    private static readonly List<(Schema Schema, Connection Connection)> Spares = [];

    public static bool IsSmall(Connection connection) => (long)connection.Run("PRAGMA page_count")[0][0]! <= MostPages;

    public static Connection? Take(Schema schema)
    {
        lock (Spares)
        {
            var index = Spares.FindLastIndex(spare => spare.Schema == schema);
            if (index < 0)
                return null;
            var connection = Spares[index].Connection;
            Spares.RemoveAt(index);
            return connection;
        }
    }

    public static void KeepOrClose(Schema schema, Connection connection)
    {
        if (!connection.IsSound || !IsSmall(connection))
        {
            connection.Dispose();
            return;
        }

        lock (Spares)
        {
            Spares.Add((schema, connection));
            if (Spares.Count <= MostKept)
                return;
            Spares[0].Connection.Dispose();
            Spares.RemoveAt(0);
        }
    }
}
