using System.Runtime.CompilerServices;
using Akka.Actor;
using Akka.Configuration;

namespace ActorReplicas.Stepping.Hooks;

/// <summary>
/// An extension adds its defaults to the system's settings as it starts, and each simulation starts its own extensions.
/// Akka would chain another copy each time, and every look-up of a setting would grow slower.
/// </summary>
internal static class SettingsHooks
{
    private static readonly ConditionalWeakTable<Settings, HashSet<string>> Added = [];

    [InsteadOf("Akka.Actor.Settings::InjectTopLevelFallback")]
    public static void InjectTopLevelFallback(Settings settings, Config config)
    {
        if (Surroundings.Current is null)
        {
            settings.InjectTopLevelFallback(config);
            return;
        }

        var added = Added.GetOrCreateValue(settings);
        lock (added)
        {
            if (added.Add(config.ToString(includeFallback: true)))
                settings.InjectTopLevelFallback(config);
        }
    }
}
