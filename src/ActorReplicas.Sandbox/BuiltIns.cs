using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace ActorReplicas.Sandbox;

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

    // These lead to the built-ins that no global does.
    private static readonly Lazy<Prepared<Acornima.Ast.Script>> Unnamed = new(() => Engine.PrepareScript(
        """
        [
          [].values(), ''[Symbol.iterator](), new Map().keys(), new Set().keys(), ''.matchAll(/x/g), (function* () {})(),
          function* () {}, [].values().drop(0), Iterator.from({ next() {} }), Iterator.concat?.(), Iterator.zip?.([]),
          Iterator.zipKeyed?.({}), (function () { return arguments })(), new Error(),
        ]
        """,
        strict: true));

    public static void Restrict(Engine engine, Meter meter)
    {
        foreach (var name in Unlisted.Value)
            engine.Global.RemoveOwnProperty(name);
        var text = Prototype(engine, "String");
        var array = Prototype(engine, "Array");
        Remove(engine.Global.Get("Math").AsObject(), "random");
        Remove(engine.Global.Get("Array").AsObject(), "fromAsync");
        Remove(Prototype(engine, "Number"), "toLocaleString");
        Remove(array, "toLocaleString");
        Remove(text, "localeCompare", "toLocaleLowerCase", "toLocaleUpperCase");
        Remove(engine.Global.Get("String").AsObject(), "raw");
        new Amplifiers(engine, meter).Guard(text, array, engine.Intrinsics.Object, engine.Global.Get("JSON").AsObject());
    }

    /// <summary>Freezes every object that a script can reach without having made it, but for the global object.</summary>
    public static void Freeze(Engine engine)
    {
        var freeze = engine.Intrinsics.Object.Get("freeze");
        HashSet<ObjectInstance> seen = new(ReferenceEqualityComparer.Instance);
        Stack<JsValue?> waiting = new([engine.Global, engine.Evaluate(Unnamed.Value)]);
        while (waiting.TryPop(out var value))
        {
            if (value is not ObjectInstance owner || !seen.Add(owner))
                continue;
            waiting.Push(owner.Prototype);
            foreach (var property in owner.GetOwnPropertyKeys().Select(owner.GetOwnProperty))
            {
                waiting.Push(property.Get);
                waiting.Push(property.Set);
                waiting.Push(property.IsDataDescriptor() ? property.Value : null);
            }

            if (!ReferenceEquals(owner, engine.Global))
                freeze.Call(owner);
        }
    }

    private static ObjectInstance Prototype(Engine engine, string type) =>
        engine.Global.Get(type).AsObject().Get("prototype").AsObject();

    private static void Remove(ObjectInstance owner, params string[] names)
    {
        foreach (var name in names)
            owner.RemoveOwnProperty(name);
    }
}
