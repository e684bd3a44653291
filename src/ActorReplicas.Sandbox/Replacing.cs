using Jint;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Interop;

namespace ActorReplicas.Sandbox;

/// <summary>Stops <c>replace</c> and <c>replaceAll</c> before they make a huge string, going by what really matches.</summary>
internal sealed class Replacing(Engine engine)
{
    // What a "$" stands for is estimated from above, so there is room to spare. The result itself is measured afterwards.
    private const int Slack = 16;

    public JsValue Call(JsValue original, JsValue self, JsValue[] args)
    {
        var (pattern, replacement) = (args.At(0), args.At(1));
        if (self.IsNull() || self.IsUndefined())
            return original.Call(self, args);
        var text = TypeConverter.ToString(self);
        if (replacement is Jint.Native.Function.Function)
            return original.Call(text, [pattern, Measured(replacement)]);

        var template = TypeConverter.ToString(replacement);
        var atWorst = (text.Length + 1.0) * (template.Length + ((double)template.AsSpan().Count('$') * text.Length));
        if (atWorst > Slack * ScriptLimits.TextLength)
            Rehearse(original, text, pattern, template);
        return original.Call(text, [pattern, template]);
    }

    private ClrFunction Measured(JsValue replacer)
    {
        var length = 0.0;
        return new(engine, "replacer", (_, match) =>
        {
            var piece = TypeConverter.ToString(replacer.Call(JsValue.Undefined, match));
            Meter.AllowText(length += piece.Length);
            return piece;
        });
    }

    private void Rehearse(JsValue original, string text, JsValue pattern, string template)
    {
        var surroundings = template.AsSpan().Count("$`") + template.AsSpan().Count("$'");
        var captures = template.AsSpan().Count('$') - surroundings;
        var length = 0.0;
        var counting = new ClrFunction(engine, "replacer", (_, match) =>
        {
            var longest = match.TakeWhile(part => !part.IsNumber()).Max(part => (part as JsString)?.Length) ?? 0;
            length += template.Length + ((double)surroundings * text.Length) + ((double)captures * longest);
            Meter.AllowText(length / Slack);
            return JsString.Empty;
        });

        // A sticky expression remembers where it stopped.
        var expression = pattern as JsRegExp;
        var position = expression?.Get("lastIndex");
        original.Call(text, [pattern, counting]);
        expression?.Set("lastIndex", position!);
    }
}
