using Acornima;
using Acornima.Ast;
using Jint;

namespace ActorReplicas.Sandbox;

/// <summary>A script ready for any engine on any thread, or the reason why it is not.</summary>
internal sealed class ParsedScript
{
    private readonly Prepared<Acornima.Ast.Script> _program;

    public ParsedScript(string name, string source, bool isBody)
    {
        if (source.Length > ScriptLimits.TextLength)
        {
            Error = $"{name} is longer than {ScriptLimits.TextLength} characters";
            return;
        }

        // The wrapper adds no line before the body, so lines are reported as the user counts them.
        var text = isBody ? $"(function () {{{source}\n}})()" : source;
        try
        {
            var syntax = new Parser().ParseScript(text, name, strict: true);
            var metered = Metering.Insert(name, text, syntax);
            CanHideErrors = HidesErrors(syntax);
            _program = Engine.PrepareScript(metered, name, strict: true, new() { ParsingOptions = Interpreter.Parsing });
        }
        catch (ParseErrorException error)
        {
            Error = $"{name} line {Math.Min(error.LineNumber, source.AsSpan().Count('\n') + 1)}: {error.Description}";
        }
        catch (InsufficientExecutionStackException)
        {
            Error = Metering.TooDeep(name);
        }
        catch (Exception error) when (error is ScriptFailure or ScriptPreparationException)
        {
            Error = error.Message;
        }
    }

    public string? Error { get; }

    /// <summary>Whether an error could pass unseen by the sandbox: a <c>finally</c> that returns swallows it.</summary>
    public bool CanHideErrors { get; }

    public Prepared<Acornima.Ast.Script> Program => Error is null ? _program : throw new ScriptFailure(Error);

    private static bool HidesErrors(Node node) =>
        node is TryStatement { Finalizer: not null } || node.ChildNodes.Any(HidesErrors);
}
