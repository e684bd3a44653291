using System.Collections.Immutable;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Hocon;

namespace ActorReplicas.Kinds.Engines;

/// <summary>The checks of what one replica shows of one key.</summary>
internal sealed class ShownValues(Observer observer, bool showsSiblings)
{
    public static string Describe(ImmutableArray<string> shown) =>
        shown.IsEmpty ? "nothing" : Words.List(shown.Select(Clip), most: 5);

    /// <summary>The puts that a shown value could be. There are several if the same value was written again.</summary>
    public static List<EngineWrite> Sources(KeyHistory key, string value, ReplicaView view) =>
        [.. key.PutsOf(value)
            .Where(put => view.May.Contains(put.Id) && !view[key.Name].Latest.Any(later => later.Past.Contains(put.Id)))];

    public void Inspect(int replica, KeyHistory key, ReplicaView view)
    {
        var (shown, latest, _) = view[key.Name];
        List<EngineWrite> visible = [];
        foreach (var value in shown)
        {
            var sources = Sources(key, value, view);
            if (sources.Count == 0)
            {
                ExplainStale(replica, key, value, view);
                return;
            }

            visible.AddRange(sources);
        }

        foreach (var put in latest.Where(write => write.Value is not null && !visible.Exists(source => source.Id == write.Id)))
        {
            var rivals = visible.Concat(key.Deletes.AsEnumerable().Reverse().Where(delete => view.May.Contains(delete.Id)));
            if (rivals.Any(rival => !put.Past.Contains(rival.Id) && (!showsSiblings || rival.MayFollow.Contains(put.Id))))
                continue;

            var excuse = showsSiblings
                ? "no write that it could have heard of came after it"
                : "it has heard of nothing that could replace it";
            Fail(Check.NoLostUpdate, replica, key,
                $"should show {Name(put)}, but shows {Describe(shown)}. It made that write, has shown it or has finished a pull "
                    + $"that had to bring it, and {excuse}");
        }
    }

    private static string Clip(string value) => value.Length > 120 ? value[..120] + "..." : value;

    private void ExplainStale(int replica, KeyHistory key, string value, ReplicaView view)
    {
        if (key.PutsOf(value).LastOrDefault(put => view.May.Contains(put.Id)) is not { } stale)
        {
            Fail(EngineJudge.NoInventedValue, replica, key,
                $"shows {Clip(value)}, but no write that could have reached it put that value there");
            return;
        }

        var later = key.Writes.FindAll(write => view.Must.Contains(write.Id) && write.Past.Contains(stale.Id));
        if (later.Find(write => write.Value is null) is { } delete)
        {
            Fail(Check.NoResurrection, replica, key,
                $"shows {Name(stale)}, which should be gone: {observer.Name(delete.Replica)} deleted it, "
                    + "and this replica must know that");
        }
        else
        {
            Fail(Check.NoLostUpdate, replica, key,
                $"shows {Name(stale)}, which should be gone: {Name(later[^1])} replaced it, and this replica must know that. "
                    + "So the later write is lost");
        }
    }

    private string Name(EngineWrite put) => $"{observer.Name(put.Replica)}'s {Clip(put.Value!)}";

    private void Fail(string check, int replica, KeyHistory key, string what) =>
        observer.Violate(check, $"For {key.Name}, {observer.Name(replica)} {what}.", key.Name, replica);
}
