using ActorReplicas.Emulator;

namespace ActorReplicas.Search;

/// <summary>A failing scenario that a search has written out.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Text">That file's text.</param>
/// <param name="Violation">What fails.</param>
/// <param name="Steps">How many steps its script has.</param>
/// <param name="Replay">The command that runs it.</param>
internal sealed record Finding(string Path, string Text, Violation Violation, int Steps, string Replay);
