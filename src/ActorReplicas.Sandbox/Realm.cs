using System.Globalization;
using Jint;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Sandbox;

/// <summary>
/// An engine with its guards. Making one costs far more than a small script does, so a frozen one serves many executions: its
/// built-ins cannot be changed, and its globals are put back after each.
/// </summary>
internal sealed class Realm : IDisposable
{
    // An engine keeps caches for each script that it has run, so it is retired once its executions have allocated this much.
    private const long LifeInBytes = 128 << 20;

    private readonly Meter _meter = new();
    private readonly Engine _engine;
    private readonly JsValues _values;
    private readonly GlobalSnapshot? _clean;
    private long _allocated;

    public Realm(bool isFrozen)
    {
        _engine = new(options =>
        {
            options.Strict().DisableStringCompilation().Constraint(_meter).LimitRecursion(ScriptLimits.CallDepth);
            options.MaxArraySize(ScriptLimits.ArrayLength).RegexTimeoutInterval(TimeSpan.FromSeconds(Backstop.Seconds));
            options.Culture = CultureInfo.InvariantCulture;
            options.TimeZone = TimeZoneInfo.Utc;
            options.Constraints.StackOverflowGuard = true;
        });
        _values = new(_engine, _meter);
        BuiltIns.Restrict(_engine, _meter);
        Define(Metering.Size, args => _meter.Count(args.At(0)));
        Define(Metering.Copied, args => _meter.CountFields(args.At(0)));
        Define(Metering.Caught, args => Caught(args.At(0)));
        if (!isFrozen)
            return;
        BuiltIns.Freeze(_engine);
        _clean = _engine.Advanced.CaptureGlobalSnapshot();
    }

    /// <summary>Whether it is as it was before its last execution.</summary>
    public bool IsReusable { get; private set; }

    /// <exception cref="NeedsOwnRealm">The realm is frozen, and that may be what the script stumbled on.</exception>
    public JToken? Run(Script script, Script? library, JObject globals, HostFunction? function)
    {
        IsReusable = false;
        _meter.Start();
        foreach (var (name, value) in globals)
            _engine.SetValue(name, _values.FromJson(value!));
        if (function is not null)
            Define(function.Name, args => Call(function, args));

        var place = default(string);
        var hasReturned = false;
        try
        {
            if (library is not null)
                _engine.Execute(library.Parsed.Program);
            var result = _engine.Evaluate(script.Parsed.Program);
            hasReturned = true;
            var json = result.IsUndefined() ? null : _values.ToJson(result);
            Clean();
            return json;
        }
        // The filter runs before the engine's stack unwinds, while it still knows the line.
        catch (Exception error) when (error is not NeedsOwnRealm && (place = Place(error)) is not null)
        {
            // Any other exception tore through the engine, which is not trusted afterwards.
            if (error is not JavaScriptException thrown)
                throw Failures.Explain(error, place);
            var failure = MayBeFromFreezing(thrown.Error) ? new NeedsOwnRealm() : Failures.Explain(error, place);
            Clean();
            throw failure;
        }

        string Place(Exception error) => hasReturned ? Failures.InResultOf(script) : Failures.Place(_engine, error, script);
    }

    public void Dispose() => _engine.Dispose();

    private JsValue Call(HostFunction function, JsValue[] args)
    {
        var answer = function.Call(Array.ConvertAll(args, arg => _values.ToJson(arg)));
        return function.Chooses ? args[0].Get((int)answer) : _values.FromJson(answer);
    }

    private void Clean()
    {
        _allocated += _meter.Allocated;
        if (_clean is null || _allocated > LifeInBytes)
            return;
        _engine.Advanced.RestoreGlobalSnapshot(_clean);
        IsReusable = true;
    }

    private JsValue Caught(JsValue error)
    {
        if (Failures.IsStackOverflow(error))
            throw new RunawayException("A script");
        return MayBeFromFreezing(error) ? throw new NeedsOwnRealm() : JsValue.Null;
    }

    // In strict mode, every change that a frozen object refuses is a TypeError.
    private bool MayBeFromFreezing(JsValue error) =>
        _clean is not null && error is JsError thrown &&
        ReferenceEquals(thrown.Prototype, _engine.Intrinsics.TypeError.Get("prototype"));

    private void Define(string name, Func<JsValue[], JsValue> function) => _engine.Global.DefineOwnProperty(
        name,
        new PropertyDescriptor(new ClrFunction(_engine, name, (_, args) => function(args)), false, false, false));
}

/// <summary>A script may have tried to change a built-in, which it can do only in a realm that is then thrown away.</summary>
internal sealed class NeedsOwnRealm : Exception;
