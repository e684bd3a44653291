using ActorReplicas.Sandbox.Unicode;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace ActorReplicas.Sandbox;

/// <summary>
/// Meters the built-ins that can make something huge in one call, during which the interpreter counts no steps. Sixty nested
/// pairs of one array take no room at all until they are flattened or printed.
/// </summary>
internal sealed class Amplifiers(Engine engine, Meter meter)
{
    private const int SizeOfVisit = 64;

    // These work through a length, which costs nothing to set to four billion.
    private static readonly string[] Sweeping =
    [
        "copyWithin", "every", "fill", "filter", "find", "findIndex", "findLast", "findLastIndex", "forEach", "includes",
        "indexOf", "lastIndexOf", "map", "reduce", "reduceRight", "reverse", "shift", "slice", "some", "sort", "splice",
        "toReversed", "toSorted", "toSpliced", "unshift", "with",
    ];

    public void Guard(ObjectInstance text, ObjectInstance array, ObjectInstance objects, ObjectInstance json)
    {
        foreach (var name in Sweeping)
            Replace(array, name, (original, self, args) => original.Call(Items(self), args));
        GuardText(text, "repeat", (self, args) => Length(self) * TypeConverter.ToNumber(args.At(0)));
        GuardText(text, "padStart", (_, args) => TypeConverter.ToNumber(args.At(0)));
        GuardText(text, "padEnd", (_, args) => TypeConverter.ToNumber(args.At(0)));
        GuardText(text, "concat", (self, args) => Length(self) + args.Sum(Length));
        var replacing = new Replacing(engine);
        Replace(text, "replace", (original, self, args) => meter.Count(replacing.Call(original, self, args)));
        Replace(text, "replaceAll", (original, self, args) => meter.Count(replacing.Call(original, self, args)));
        Replace(text, "normalize", (original, self, args) => meter.Count(Normalize(original, self, args)));
        GuardText(array, "join", (self, args) => Items(self).Sum(Length) + ((Items(self).Length - 1.0) * Length(args.At(0))));
        Replace(array, "concat", (original, self, args) =>
            args.Sum(arg => arg is JsArray items ? items.Length : 1.0) <= ScriptLimits.ArrayLength
                ? original.Call(Items(self), args)
                : throw Meter.ArrayTooLong());
        Replace(array, "flat", (_, self, args) => Flatten(self, args.At(0).IsUndefined() ? 1 : TypeConverter.ToNumber(args[0])));
        var map = array.Get("map");
        Replace(array, "flatMap", (_, self, args) => Flatten(map.Call(self, args), 1));
        Replace(objects, "assign", (original, self, args) =>
            original.Call(self, [args.At(0), .. args.Skip(1).Select(meter.CountFields)]));
        Replace(json, "stringify", Stringify);
    }

    private static double Length(JsValue value) => value is JsString text ? text.Length : 0;

    private static JsValue Normalize(JsValue original, JsValue self, JsValue[] args)
    {
        var form = args.At(0).IsUndefined() ? "NFC" : TypeConverter.ToString(args[0]);
        // The original is left to throw the errors.
        return self.IsNull() || self.IsUndefined() || form is not ("NFC" or "NFD" or "NFKC" or "NFKD")
            ? original.Call(self, [form])
            : Normalizer.Normalize(TypeConverter.ToString(self), compatibility: form.Contains('K'), compose: form.EndsWith('C'));
    }

    private static JsArray Items(JsValue value) => value is not JsArray items
        ? throw new ScriptFailure("this method works only on arrays here")
        : items.Length <= ScriptLimits.ArrayLength ? items : throw Meter.ArrayTooLong();

    private JsArray Flatten(JsValue array, double levels)
    {
        List<JsValue> flat = [];
        Add(Items(array), depth: 0);
        return new(engine, [.. flat]);

        void Add(JsArray items, int depth)
        {
            if (depth > ScriptLimits.Nesting)
                throw JsValues.TooDeep();
            for (var index = 0; index < items.Length; index++)
            {
                meter.Spend(SizeOfVisit);
                if (!items.HasProperty(index))
                    continue;
                var item = items[index];
                if (item is JsArray && depth + 1 <= levels)
                    Add(Items(item), depth + 1);
                else
                    flat.Add(flat.Count < ScriptLimits.ArrayLength ? item : throw Meter.ArrayTooLong());
            }
        }
    }

    // A replacer function sees every value before it is written. A list of keys cannot be combined with one, so it gets a trial.
    private JsValue Stringify(JsValue original, JsValue self, JsValue[] args)
    {
        var replacer = args.At(1);
        var length = 0.0;
        var counting = new ClrFunction(engine, "replacer", (holder, pair) =>
        {
            var value = replacer is Jint.Native.Function.Function ? replacer.Call(holder, pair) : pair.At(1);
            meter.Spend(SizeOfVisit);
            Meter.AllowText(length += 1 + Length(value) + (holder is JsArray ? 0 : Length(pair.At(0))));
            return value;
        });
        var text = original.Call(self, [args.At(0), counting, args.At(2)]);
        return replacer is JsArray ? original.Call(self, args) : text;
    }

    private void GuardText(ObjectInstance owner, string name, Func<JsValue, JsValue[], double> length) =>
        Replace(owner, name, (original, self, args) =>
        {
            Meter.AllowText(length(self, args));
            return meter.Count(original.Call(self, args));
        });

    private void Replace(ObjectInstance owner, string name, Func<JsValue, JsValue, JsValue[], JsValue> call)
    {
        var original = owner.Get(name);
        var metered = new ClrFunction(engine, name, (self, args) =>
        {
            meter.Check();
            return call(original, self, args);
        });
        owner.DefineOwnProperty(name, new PropertyDescriptor(metered, writable: true, enumerable: false, configurable: true));
    }
}
