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
