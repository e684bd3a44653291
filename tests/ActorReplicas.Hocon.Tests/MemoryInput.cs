using System.Text;

namespace ActorReplicas.Hocon.Tests;

/// <summary>Files by path, and environment variables by "$name".</summary>
internal sealed class MemoryInput : Dictionary<string, string>, IInputSource
{
    public byte[] ReadFile(string path, long maxBytes) =>
        TryGetValue(path, out var text) ? TextFile.ReadAtMost(new MemoryStream(Encoding.UTF8.GetBytes(text)), maxBytes) : null;

    public string Variable(string name) => this.GetValueOrDefault("$" + name);

    public HoconDocument Parse(string text) => HoconDocument.Parse(text, "main.conf", this);

    /// <summary>The resolved text as JSON, with ' for " to keep expectations legible.</summary>
    public string Json(string text) => Parse(text).Resolve().ToJson(false).Replace('"', '\'');

    public string Refusal(string text) => Assert.Single(Assert.Throws<InputException>(() => Json(text)).Errors).ToString();
}
