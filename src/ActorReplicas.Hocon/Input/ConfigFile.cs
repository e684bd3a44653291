namespace ActorReplicas.Hocon;

/// <summary>The files of config/. Each is embedded in the project that reads it, which <c>TOwner</c> stands for.</summary>
internal static class ConfigFile
{
    public static HoconObject Parse<TOwner>(string name) =>
        (HoconObject)HoconDocument.Parse(Text<TOwner>(name), $"config/{name}", LocalInput.Instance).Resolve();

    public static string Text<TOwner>(string name)
    {
        using var reader = new StreamReader(typeof(TOwner).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
