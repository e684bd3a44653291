using Akka.Actor;

namespace ActorReplicas.Stepping.Hooks;

/// <summary>Runs tasks as steps, on behalf of the actor that was running when it was made.</summary>
internal sealed class SteppedTaskScheduler(MailboxDispatcher dispatcher) : TaskScheduler
{
    private readonly IActorRef? _owner = dispatcher.Running;

    protected override void QueueTask(Task task) => dispatcher.PostTask(_owner, () => TryExecuteTask(task));

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) =>
        Stepper.Current == dispatcher.Stepper && TryExecuteTask(task);

    protected override IEnumerable<Task>? GetScheduledTasks() => null;
}

/// <summary>Resumes one await as a step. Each await has its own, so the runtime never resumes it in the middle of another.</summary>
internal sealed class SteppedContext(MailboxDispatcher dispatcher) : SynchronizationContext
{
    private readonly IActorRef? _owner = dispatcher.Running;

    public override void Post(SendOrPostCallback d, object? state) => dispatcher.PostTask(_owner, () => d(state));
}
