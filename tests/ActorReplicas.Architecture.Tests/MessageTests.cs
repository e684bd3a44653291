using System.Reflection;
using ActorReplicas.Protocols;

namespace ActorReplicas.Architecture.Tests;

/// <summary>Follows each message through all that it exposes, and through every type that could stand in for those.</summary>
public sealed class MessageTests
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly List<Type> Ours =
        [.. Product.Files.Select(Assembly.LoadFrom).SelectMany(assembly => assembly.GetTypes())];

    private static readonly string[] ReadOnlyGenerics =
        ["ImmutableArray`1", "IEnumerable`1", "IReadOnlyList`1", "IReadOnlySet`1", "IReadOnlyDictionary`2", "Nullable`1",
            "ValueTuple`2"];

    [Fact]
    public void No_message_has_a_delegate_a_setter_or_a_mutable_collection()
    {
        string[] others = ["TraceEvent", "Violation", "ObservedConflict", "SiteNames", "ReplicaStart", "CommitterStart"];
        var messages = Ours.Where(type => type.IsNested is false
            && (type.Namespace == "ActorReplicas.Emulator.Messages" || others.Contains(type.Name)));
        HashSet<Type> seen = [];

        Assert.Equal("", string.Join('\n', messages.SelectMany(type => Faults(type, type.Name, seen))));
        Assert.All(
            ["WinFsData", "Put", "TemplateStep", "WriteAccepted", "ItemsHeld", "RunResult"],
            name => Assert.Contains(seen, type => type.Name == name));
    }

    [Theory]
    [InlineData(typeof(WithDelegate))]
    [InlineData(typeof(WithSetter))]
    [InlineData(typeof(WithList))]
    public void The_inspection_finds_each_fault(Type message) => Assert.Single(Faults(message, "", []));

    private static IEnumerable<string> Faults(Type type, string path, HashSet<Type> seen)
    {
        if (type.IsPrimitive || type.IsEnum || type.IsGenericParameter
            || type.Name is "String" or "TimeSpan" or "Object" or "IActorRef" || !seen.Add(type))
            return [];
        if (ReadOnlyGenerics.Contains(type.Name))
            return type.GenericTypeArguments.SelectMany(argument => Faults(argument, path, seen));
        if (type.Namespace?.StartsWith("ActorReplicas.") != true || type.IsAssignableTo(typeof(Delegate)))
            return [$"{path} is a {type.Name}"];

        var fields = type.GetFields(Members);

        // Content keeps its value as text, and gives each caller a token of its own.
        var exposed = type.GetProperties(Members).Where(property =>
            property.GetMethod is { IsPublic: true } or { IsAssembly: true }
                && (type.Name, property.Name) != ("Content", "Value"));
        return
        [
            .. fields.Where(field => !field.IsInitOnly && !IsPartOfAValue(field))
            .Select(field => $"{path} can change {field.Name}"),
            .. fields.Where(field => field.FieldType.IsAssignableTo(typeof(Delegate)) && !field.Name.EndsWith("BackingField"))
                .Select(field => $"{path} holds the delegate {field.Name}"),
            .. exposed.SelectMany(property => Faults(property.PropertyType, $"{path}.{property.Name}", seen)),
            .. (type.BaseType?.GenericTypeArguments ?? []).SelectMany(answer => Faults(answer, $"the answer to {path}", seen)),
            .. Ours.Where(other => other != type && other.IsAssignableTo(type))
            .SelectMany(other => Faults(other, other.Name, seen)),
        ];
    }

    // A struct is copied, so a change to its private field reaches nobody else.
    private static bool IsPartOfAValue(FieldInfo field) => field.DeclaringType.IsValueType;

    private sealed record WithDelegate(Func<int> Ask);

    private sealed record WithList(List<int> Numbers);

    private sealed class WithSetter
    {
        public int Number { get; set; }
    }
}
