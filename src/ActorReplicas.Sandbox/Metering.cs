using System.Text;
using Acornima;
using Acornima.Ast;

namespace ActorReplicas.Sandbox;

/// <summary>
/// Rewrites a script so that whatever can make a long string or array reports its size. Thirty statements can double a string
/// to a gigabyte, and Jint's own memory limit counts the runtime's bytes, which differ from one execution to the next.
/// </summary>
internal static class Metering
{
    /// <summary>The global function that is given each such value, and returns it.</summary>
    public const string Size = "$size$";

    /// <summary>The global function that is given each object whose fields are spread into another, and returns it.</summary>
    public const string Copied = "$copied$";

    /// <summary>The global function that is given each caught error.</summary>
    public const string Caught = "$caught$";

    public static string TooDeep(string name) => $"{name} is nested more than {ScriptLimits.Nesting} deep";

    public static string Insert(string name, string source, Node program)
    {
        List<(int At, string Text)> insertions = [];
        Visit(program, parent: null, depth: 0);

        var metered = new StringBuilder();
        var copied = 0;
        foreach (var (at, text) in insertions.OrderBy(insertion => insertion.At))
        {
            metered.Append(source, copied, at - copied).Append(text);
            copied = at;
        }

        return metered.Append(source, copied, source.Length - copied).ToString();

        void Visit(Node node, Node? parent, int depth)
        {
            if (depth > ScriptLimits.Nesting)
                throw new ScriptFailure(TooDeep(name));
            if (Unavailable(node) is { } feature)
                throw new ScriptFailure($"{name} line {node.Location.Start.Line}: {feature} cannot be used here");
            if (node is CatchClause { Param: null } bare)
                insertions.Add((bare.Body.Start, "($error$)"));
            if (node is CatchClause clause)
                insertions.Add((clause.Body.Start + 1, $"{Caught}({(clause.Param as Identifier)?.Name ?? "$error$"});"));

            // The second pair of parentheses keeps "...(a, b)" one argument.
            var spread = parent is ObjectExpression ? (node as SpreadElement)?.Argument : null;
            if (spread is not null)
                insertions.Add((spread.Start, $" {Copied}(("));
            var grows = CanGrow(node, parent);
            if (grows)
                insertions.Add((node.Start, $" {Size}("));
            foreach (var child in node.ChildNodes)
                Visit(child, node, depth + 1);
            if (grows)
                insertions.Add((node.End, ")"));
            if (spread is not null)
                insertions.Add((spread.End, "))"));
        }
    }

    private static bool CanGrow(Node node, Node? parent) => node switch
    {
        BinaryExpression { Operator: Operator.Addition } or AssignmentExpression { Operator: Operator.AdditionAssignment } =>
            true,
        TemplateLiteral => parent is not TaggedTemplateExpression,
        ArrayExpression array => array.Elements.Any(element => element is SpreadElement),
        NewExpression { Callee: Identifier { Name: "Map" or "Set" }, Arguments.Count: > 0 } => parent is not NewExpression,
        // Wrapping a link of a?.b().c would stop the chain from being cut short, so the whole chain is wrapped.
        CallExpression => !IsInOptionalChain(node),
        ChainExpression chain => chain.Expression is CallExpression,
        _ => false,
    };

    private static bool IsInOptionalChain(Node? node)
    {
        for (; node is IChainElement link; node = (node as CallExpression)?.Callee ?? (node as MemberExpression)?.Object)
        {
            if (link.Optional)
                return true;
        }

        return false;
    }

    private static string? Unavailable(Node node) => node switch
    {
        BigIntLiteral => "BigInt",
        IFunction { Async: true } => "async",
        ImportExpression => "import",
        CatchClause { Param: not (null or Identifier) } => "a pattern in catch",
        Identifier { Name: Size or Copied or Caught } reserved => reserved.Name,
        _ => null,
    };
}
