namespace ActorReplicas.Protocols.WinFs;

/// <summary>For lists that hold something only during one batch.</summary>
internal static class ScratchLists
{
    private const int MostRoomKept = 1024;

    /// <summary>Empties the list. One long catching-up must not leave every replica with room for another.</summary>
    public static void Reset<T>(this List<T> list)
    {
        list.Clear();
        if (list.Capacity > MostRoomKept)
            list.Capacity = 0;
    }
}
