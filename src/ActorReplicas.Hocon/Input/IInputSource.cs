namespace ActorReplicas.Hocon;

/// <summary>The only way to files and the environment, so that what a run read can be shipped to a worker.</summary>
internal interface IInputSource
{
    /// <summary>The file's bytes, or null if it is missing.</summary>
    /// <exception cref="IOException">It is unreadable or too big; the message is a plain cause.</exception>
    byte[]? ReadFile(string path, long maxBytes);

    /// <summary>An environment variable, or null if it is not set.</summary>
    string? Variable(string name);
}
