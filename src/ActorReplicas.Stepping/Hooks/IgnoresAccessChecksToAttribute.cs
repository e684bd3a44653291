namespace System.Runtime.CompilerServices;

/// <summary>
/// The runtime knows this name. It lets a rewritten assembly call the hooks though they are internal, and marks it as rewritten.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName => assemblyName;
}
