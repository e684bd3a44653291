namespace ActorReplicas.DataFiles;

/// <summary>One entry of a BibTeX file.</summary>
/// <param name="Type">In lower case, such as <c>article</c>.</param>
/// <param name="Label">The key that the file gave it.</param>
/// <param name="Fields">By name in lower case, with strings expanded and TeX left as it is.</param>
internal sealed record BibEntry(string Type, string Label, OrderedDictionary<string, string> Fields);
