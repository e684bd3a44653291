using System.Runtime.InteropServices;
using Jint;
using Jint.Native;

namespace ActorReplicas.Sandbox;

/// <summary>Counts one execution's steps and sizes. What it throws is no JavaScript error, so a script cannot catch it.</summary>
internal sealed class Meter : Constraint
{
    private const int StepsPerBackstop = 16;
    private const int SizeOfSlot = 4;

    // Smaller values cost less to charge again than to remember.
    private const int SmallestRemembered = 64;

    private readonly Dictionary<JsValue, long> _charged = new(ReferenceEqualityComparer.Instance);
    private Backstop _backstop = new(0);
    private LiveMemory _memory = new();
    private int _steps;
    private long _size;

    /// <summary>Bytes allocated since the start, garbage included.</summary>
    public long Allocated => _memory.Allocated;

    public void Start()
    {
        _charged.Clear();
        _backstop = new(0);
        _memory = new();
        _steps = 0;
        _size = 0;
    }

    public override void Check()
    {
        if (++_steps > ScriptLimits.Steps)
            throw Over("took more than", ScriptLimits.Steps, "steps");
        if (_steps % StepsPerBackstop == 0 && _backstop.IsPassed(_memory.Growth()))
            throw new RunawayException("A script");
    }

    // Jint resets at each entry, but the library, the script and the reading of its result share one allowance.
    public override void Reset()
    {
    }

    /// <summary>Charges for a value that may be new. One that was seen before costs only what it has grown by.</summary>
    public JsValue Count(JsValue value)
    {
        var size = SizeOf(value);
        if (size < SmallestRemembered)
        {
            Spend(size);
            return value;
        }

        ref var charged = ref CollectionsMarshal.GetValueRefOrAddDefault(_charged, value, out _);
        // Whether a string grows in place is up to the engine, so a longer one is always a new one.
        Spend(value is JsString && size != charged ? size : Math.Max(0, size - charged));
        charged = Math.Max(size, charged);
        return value;
    }

    /// <summary>Charges for a value that is being copied.</summary>
    public JsValue CountCopy(JsValue value)
    {
        Spend(SizeOf(value));
        return value;
    }

    /// <summary>Charges for copying an object's fields.</summary>
    public JsValue CountFields(JsValue value)
    {
        if (value is not JsObject fields)
            return CountCopy(value);
        Spend((long)fields.GetOwnPropertyKeys().Count * SizeOfSlot);
        return value;
    }

    public void Spend(long size)
    {
        if ((_size += size) > ScriptLimits.Size)
            throw Over("made more than", ScriptLimits.Size, "characters of strings and arrays in all");
    }

    public static void AllowText(double length)
    {
        if (length > ScriptLimits.TextLength)
            throw Over("made a string of more than", ScriptLimits.TextLength, "characters");
    }

    public static ScriptFailure ArrayTooLong() => Over("made an array of more than", ScriptLimits.ArrayLength, "elements");

    private static long SizeOf(JsValue value)
    {
        if (value is JsString text)
            AllowText(text.Length);
        return value switch
        {
            JsString characters => characters.Length,
            JsArray array => array.Length <= ScriptLimits.ArrayLength ? array.Length * SizeOfSlot : throw ArrayTooLong(),
            JsMap map => (long)map.Size * SizeOfSlot,
            JsSet set => (long)set.Size * SizeOfSlot,
            _ => 0,
        };
    }

    private static ScriptFailure Over(string did, long limit, string unit) =>
        new(FormattableString.Invariant($"the script {did} {limit:N0} {unit}"));
}
