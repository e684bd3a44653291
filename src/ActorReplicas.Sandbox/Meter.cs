using Jint;
using Jint.Native;

namespace ActorReplicas.Sandbox;

/// <summary>Counts one execution's steps and sizes. What it throws is no JavaScript error, so a script cannot catch it.</summary>
internal sealed class Meter : Constraint
{
    private const int StepsPerBackstop = 16;
    private const int SizeOfSlot = 4;

    private readonly Backstop _backstop = new(GC.GetAllocatedBytesForCurrentThread());
    private int _steps;
    private long _size;

    public override void Check()
    {
        if (++_steps > ScriptLimits.Steps)
            throw Over("took more than", ScriptLimits.Steps, "steps");
        if (_steps % StepsPerBackstop == 0 && _backstop.IsPassed(GC.GetAllocatedBytesForCurrentThread()))
            throw new RunawayException("A script");
    }

    // Jint resets at each entry, but the library, the script and the reading of its result share one allowance.
    public override void Reset()
    {
    }

    public JsValue Count(JsValue value)
    {
        if (value is JsString text)
        {
            AllowText(text.Length);
            Spend(text.Length);
        }
        else if (value is JsArray array)
        {
            Spend(array.Length <= ScriptLimits.ArrayLength ? array.Length * SizeOfSlot : throw ArrayTooLong());
        }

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

    private static ScriptFailure Over(string did, long limit, string unit) =>
        new(FormattableString.Invariant($"the script {did} {limit:N0} {unit}"));
}
