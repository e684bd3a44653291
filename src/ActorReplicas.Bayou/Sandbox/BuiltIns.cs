using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace ActorReplicas.Bayou.Sandbox;

/// <summary>Cuts JavaScript's library down to what is deterministic and bounded.</summary>
internal static class BuiltIns
{
    // What is not listed goes, so a global that a later Jint adds is not let in unseen.
    private static readonly HashSet<string> Globals =
    [
        "Array", "Boolean", "Error", "Function", "Infinity", "Iterator", "JSON", "Map", "Math", "NaN", "Number", "Object",
        "RangeError", "ReferenceError", "RegExp", "Set", "String", "Symbol", "SyntaxError", "TypeError", "URIError",
        "decodeURI", "decodeURIComponent", "encodeURI", "encodeURIComponent", "globalThis", "isFinite", "isNaN",
        "parseFloat", "parseInt", "undefined",
    ];

    private static readonly Lazy<JsValue[]> Unlisted = new(() =>
        [.. new Engine().Global.GetOwnPropertyKeys(Types.String).Where(name => !Globals.Contains(name.ToString()))]);

    public static void Restrict(Engine engine)
    {
        foreach (var name in Unlisted.Value)
            engine.Global.RemoveOwnProperty(name);
        var (text, array) = (Prototype(engine, "String"), Prototype(engine, "Array"));
        Remove(engine.Global.Get("Math").AsObject(), "random");
        Remove(engine.Global.Get("Array").AsObject(), "fromAsync");
        Remove(Prototype(engine, "Number"), "toLocaleString");
        Remove(array, "toLocaleString");
        Remove(text, "localeCompare", "toLocaleLowerCase", "toLocaleUpperCase");

        // These can make a huge string in one call, so its length is worked out first.
        Guard(engine, text, "repeat", (self, args) => Length(self) * TypeConverter.ToNumber(args.At(0)));
        Guard(engine, text, "padStart", (_, args) => TypeConverter.ToNumber(args.At(0)));
        Guard(engine, text, "padEnd", (_, args) => TypeConverter.ToNumber(args.At(0)));
        Guard(engine, text, "concat", (self, args) => Length(self) + args.Sum(Length));
        Guard(engine, text, "replaceAll", LengthAfterReplacing);
        Guard(engine, array, "join", (self, args) => self is JsArray items && items.Length <= BayouLimits.ArrayLength
            ? items.Sum(Length) + (items.Length - 1.0) * Length(args.At(0))
            : TypeConverter.ToNumber(self.IsObject() ? self.AsObject().Get("length") : 0));
    }

    private static double LengthAfterReplacing(JsValue self, JsValue[] args) =>
        self is JsString text && args.At(0) is JsString pattern
            ? (pattern.Length == 0 ? text.Length : text.ToString().AsSpan().Count(pattern.ToString())) * Length(args.At(1))
            : 0;

    private static double Length(JsValue value) => value is JsString text ? text.Length : 0;

    private static ObjectInstance Prototype(Engine engine, string type) =>
        engine.Global.Get(type).AsObject().Get("prototype").AsObject();

    private static void Remove(ObjectInstance owner, params string[] names)
    {
        foreach (var name in names)
            owner.RemoveOwnProperty(name);
    }

    private static void Guard(Engine engine, ObjectInstance owner, string name, Func<JsValue, JsValue[], double> length)
    {
        var original = owner.Get(name);
        var guarded = new ClrFunction(engine, name, (self, args) =>
        {
            Meter.AllowText(length(self, args));
            return original.Call(self, args);
        });
        owner.DefineOwnProperty(name, new PropertyDescriptor(guarded, writable: true, enumerable: false, configurable: true));
    }
}
