using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items;

/// <summary>Invents puts or edits, deletes and purges. Few keys make conflicts likely, and few values identical ones.</summary>
internal sealed class ItemStepInventor(SeededRandom random, Documents? documents = null)
{
    private static readonly string[] FirstKeys = ["x", "y", "z"];

    private readonly string[] _keys = FirstKeys[..random.Between(1, FirstKeys.Length)];
    private readonly int _values = random.Pick([2, 3, 1000]);
    private readonly double _deletes = documents?.Deletes ?? random.Pick([0, 0.2, 0.4]);
    private readonly double _purges = random.Pick([0, 0.6]);
    private (string Replica, int Key)? _lastDelete;
    private int _keysRetired;

    public JObject Next(string replica)
    {
        if (_lastDelete is var (deleter, deleted) && random.Chance(_purges))
        {
            // Another write to the key would paper over a delete that some replica has missed.
            if (random.Chance(0.5))
                _keys[deleted] = $"k{++_keysRetired}";
            _lastDelete = null;
            return new JObject { ["do"] = "purge", ["replica"] = random.Chance(0.7) ? deleter : replica };
        }

        var key = random.Below(_keys.Length);
        var isDelete = random.Chance(_deletes);
        var step = new JObject
        {
            ["do"] = isDelete ? "delete" : documents is null ? "put" : "edit",
            ["replica"] = replica,
            ["key"] = _keys[key]
        };
        if (isDelete)
            _lastDelete = (replica, key);
        else if (documents is not null)
            step["edit"] = random.Pick(documents.Edits).Name;
        else
            step["value"] = random.Between(1, _values);
        return step;
    }
}
