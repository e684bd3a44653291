using System.Runtime.CompilerServices;

namespace ActorReplicas.Stepping.Hooks;

/// <summary>Waits that block the stepping thread, which is the only one that could end them.</summary>
internal static class BlockingHooks
{
    private const string Services = "System.Runtime.CompilerServices.";

    // Time for real I/O to end.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    [InsteadOf("System.Threading.Tasks.Task::Wait")]
    public static void Wait(Task task)
    {
        Finish(task, static task => task.IsCompleted);
        task.Wait();
    }

    [InsteadOf("System.Threading.Tasks.Task`1::get_Result")]
    public static T Result<T>(Task<T> task)
    {
        Finish(task, static task => task.IsCompleted);
        return task.Result;
    }

    [InsteadOf(Services + "TaskAwaiter::GetResult")]
    public static void GetResult(ref TaskAwaiter awaiter)
    {
        Finish(awaiter, static awaiter => awaiter.IsCompleted);
        awaiter.GetResult();
    }

    [InsteadOf(Services + "TaskAwaiter`1::GetResult")]
    public static T GetResult<T>(ref TaskAwaiter<T> awaiter)
    {
        Finish(awaiter, static awaiter => awaiter.IsCompleted);
        return awaiter.GetResult();
    }

    [InsteadOf(Services + "ConfiguredTaskAwaitable/ConfiguredTaskAwaiter::GetResult")]
    public static void GetResult(ref ConfiguredTaskAwaitable.ConfiguredTaskAwaiter awaiter)
    {
        Finish(awaiter, static awaiter => awaiter.IsCompleted);
        awaiter.GetResult();
    }

    [InsteadOf(Services + "ConfiguredTaskAwaitable`1/ConfiguredTaskAwaiter::GetResult")]
    public static T GetResult<T>(ref ConfiguredTaskAwaitable<T>.ConfiguredTaskAwaiter awaiter)
    {
        Finish(awaiter, static awaiter => awaiter.IsCompleted);
        return awaiter.GetResult();
    }

    private static void Finish<T>(T awaited, Func<T, bool> hasEnded)
    {
        while (Surroundings.Current?.Dispatcher is { } dispatcher && !hasEnded(awaited))
        {
            if (!dispatcher.RunTaskOutOfTurn())
                AwaitOtherThreads(dispatcher, awaited, hasEnded);
        }
    }

    private static void AwaitOtherThreads<T>(MailboxDispatcher dispatcher, T awaited, Func<T, bool> hasEnded)
    {
        if (SpinWait.SpinUntil(() => hasEnded(awaited), Patience))
            return;
        var message = $"Code of {Delivery.NameOf(dispatcher.Running)} blocks on a task that needs a later step. Await the task.";
        dispatcher.Fail(message);
        throw new SimulationException(message);
    }
}
