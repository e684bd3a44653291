using Akka.Actor;

namespace ActorReplicas.Stepping.AkkaSeams;

/// <summary>Withdraws a timer once a condition holds. A <see cref="Timeline"/> only ever asks.</summary>
internal sealed class CancelledWhen(Func<bool> condition) : ICancelable
{
    public bool IsCancellationRequested => condition();

    public CancellationToken Token => throw new NotSupportedException();

    public void Cancel() => throw new NotSupportedException();

    public void Cancel(bool throwOnFirstException) => throw new NotSupportedException();

    public void CancelAfter(TimeSpan delay) => throw new NotSupportedException();

    public void CancelAfter(int millisecondsDelay) => throw new NotSupportedException();
}
