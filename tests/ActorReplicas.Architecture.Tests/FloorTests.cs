using System.Text.RegularExpressions;
using ActorReplicas.Protocols;
using Mono.Cecil;

namespace ActorReplicas.Architecture.Tests;

public sealed class FloorTests
{
    /// <summary>From the ground up, as docs/architecture.md draws them. A room is a namespace and those under it.</summary>
    private static readonly string[][] Floors =
    [
        ["Protocols", "Model", "Hocon", "Stepping"],
        ["Sandbox", "DataFiles"],
        ["Bayou"],
        ["Emulator"],
        ["Emulator.Settings", "Emulator.Tracing"],
        ["Emulator.Storage"],
        ["Emulator.Messages"],
        ["Emulator.Network", "Emulator.Replicas", "Emulator.Observing"],
        ["Emulator.Driving"],
        ["Emulator.Steps", "Emulator.Workloads"],
        ["Emulator.Runs"],
        ["Kinds.Items", "Kinds.Bayou", "Kinds.Engines"],
        ["Scenarios", "Storage.Sql"],
        ["Search"],
        ["Reports", "Workers"],
        ["Papers"],
        ["TestKit", "Cli.Output"],
        ["Cli.Options"],
        ["Cli.Commands"],
        ["Cli.Commands.Run", "Cli.Commands.Model"],
        ["Cli"],
    ];

    private static readonly Dictionary<string, int> FloorOf =
        Floors.SelectMany((rooms, floor) => rooms.Select(room => (room, floor))).ToDictionary();

    private static readonly List<ModuleDefinition> Modules = [.. Product.Files.Select(ModuleDefinition.ReadModule)];

    private static readonly List<(string From, string To, string Example)> Uses =
    [
        .. from module in Modules
           from type in module.GetTypes()
           from used in TypesUsedBy(type)
           where IsOurs(type) && IsOurs(used) && RoomOf(type) != RoomOf(used)
           select (RoomOf(type), RoomOf(used), $"{type.FullName} uses {used.FullName}"),
    ];

    [Fact]
    public void Rooms_use_only_lower_floors()
    {
        Assert.Contains(Uses, use => use is { From: "Emulator.Driving", To: "Emulator.Network" });
        Assert.Empty(Uses.Where(use => FloorOf[use.From] <= FloorOf[use.To]).Select(use => use.Example).Distinct());
    }

    [Fact]
    public void The_emulator_names_no_protocol()
    {
        var named = new Regex("winfs|bayou|version-?vector", RegexOptions.IgnoreCase);

        Assert.Empty(
            from file in Product.SourcesIn(Repository.PathOf("src/ActorReplicas.Emulator"))
            from line in File.ReadLines(file)
            where named.IsMatch(line) && !line.TrimStart().StartsWith("//")
            select $"{file}: {line}");
    }

    [Fact]
    public void Only_the_list_of_kinds_and_the_test_kit_name_a_kind_of_replica() => Assert.All(
        Uses.Where(use => use.To.StartsWith("Kinds.") && use.From != "TestKit"),
        use => Assert.StartsWith("ActorReplicas.Scenarios.ReplicaKinds uses", use.Example));

    [Fact]
    public void No_project_has_more_than_30_percent_of_the_source()
    {
        var lines = Directory.GetDirectories(Repository.PathOf("src"))
            .ToDictionary(Path.GetFileName, project => Product.SourcesIn(project).Sum(file => File.ReadLines(file).Count()));

        Assert.DoesNotContain(lines, project => project.Value > 0.3 * lines.Values.Sum());
    }

    [Fact]
    public void A_project_shows_its_internals_only_to_tests_and_to_projects_that_use_it() => Assert.Empty(
        from module in Modules
        from attribute in module.Assembly.CustomAttributes
        where attribute.AttributeType.Name == "InternalsVisibleToAttribute"
        let friend = Modules.Find(other => other.Assembly.Name.Name == (string)attribute.ConstructorArguments[0].Value)
        where friend?.AssemblyReferences.Any(reference => reference.Name == module.Assembly.Name.Name) == false
        select $"{module.Name} to {friend.Name}");

    [Fact]
    public void The_test_kit_brings_no_database_driver_and_no_cluster()
    {
        var packages = File.ReadAllText(Repository.PathOf("src/ActorReplicas.TestKit/obj/project.assets.json"));

        Assert.Contains("\"Akka.TestKit.Xunit2/", packages);
        Assert.All(
            ["Npgsql", "Akka.Persistence.Sql", "Akka.Cluster"], package => Assert.DoesNotContain($"\"{package}/", packages));
    }

    private static string NamespaceOf(TypeReference type) =>
        type.DeclaringType is { } outer ? NamespaceOf(outer) : type.Namespace;

    private static bool IsOurs(TypeReference type) => NamespaceOf(type).StartsWith("ActorReplicas.");

    private static string RoomOf(TypeReference type) =>
        FloorOf.Keys.Where(room => $"{NamespaceOf(type)}.".StartsWith($"ActorReplicas.{room}.")).MaxBy(room => room.Length)
            ?? throw new InvalidOperationException($"{type.FullName} is on no floor.");

    private static IEnumerable<TypeReference> TypesUsedBy(TypeDefinition type) =>
        new object[] { type.BaseType }
            .Concat(type.Interfaces.Select(implemented => implemented.InterfaceType))
            .Concat(type.Fields)
            .Concat(type.Methods)
            .Concat(type.Methods.SelectMany(method => method.Body?.Instructions ?? []).Select(instruction => instruction.Operand))
            .SelectMany(TypesIn);

    private static IEnumerable<TypeReference> TypesIn(object part) => part switch
    {
        GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(TypesIn),
        TypeSpecification wrapped => TypesIn(wrapped.ElementType),
        GenericParameter => [],
        TypeReference type => [type],
        FieldReference field => TypesIn(field.FieldType).Concat(TypesIn(field.DeclaringType)),
        MethodReference method => method.Parameters.Select(parameter => parameter.ParameterType)
            .Concat((method as GenericInstanceMethod)?.GenericArguments ?? [])
            .Concat([method.ReturnType, method.DeclaringType])
            .SelectMany(TypesIn),
        _ => [],
    };
}
