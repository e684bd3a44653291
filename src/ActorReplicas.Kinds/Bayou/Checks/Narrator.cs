using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>Puts Bayou's facts into the trace, and failed writes into the result's notes.</summary>
internal sealed class Narrator(Observer observer)
{
    private const int MostFailuresNoted = 10;

    private readonly HashSet<(string? Name, string Failure)> _noted = [];

    public void Tell(Report report, Fact fact)
    {
        if (fact is WriteExecuted { Outcome.Failure: { } failure, Write: var failed } &&
            _noted.Count < MostFailuresNoted && _noted.Add((failed.Body.Name, failure)))
            observer.ScriptFailed($"Write {Name(failed)} failed and had no effect: {failure}");
        if (fact is WriteExecuted { Outcome.Kind: OutcomeKind.Merged })
            observer.Coverage.Add("merge procedure run");
        if (observer.IsTracing && Describe(fact) is var (kind, text, write))
        {
            var peer = fact is WriteReceived or CheckpointInstalled ? report.Session?.Sender : null;
            observer.Trace(kind, report.Replica, text, write is null ? null : write.Body.Name ?? Name(write), peer);
        }
    }

    private (TraceKind, string, Write?)? Describe(Fact fact) => fact switch
    {
        WriteAccepted(var write, var client) => (
            TraceKind.Update,
            $"accepts {Name(write)}{From(client)}: {WriteWords.Request(write.Body, observer.Sites.NameOf)}",
            write),
        BecamePrimary(var start) => (TraceKind.Learn, $"is the primary from commit {start.Known.Commits + 1} on", null),
        WriteReceived(var write) => (TraceKind.Learn, $"receives {Name(write)}", write),
        WriteExecuted(var write, { Failure: { } why }, var conflict) =>
            (TraceKind.Error, $"finds that {Name(write)} fails: {why}{Returned(conflict)}", write),
        WriteExecuted(var write, _, { Revised: { } revised } conflict) => (
            TraceKind.Merge,
            $"runs the merge procedure of {Name(write)}, as {WriteWords.Cause(write.Body, conflict)}. " +
            $"It applies {WriteWords.Statements(revised)}",
            write),
        WriteExecuted(var write, _, { } conflict) =>
            (TraceKind.Conflict, $"skips {Name(write)}, as {WriteWords.Cause(write.Body, conflict)}", write),
        WriteCommitted(var entry) => (TraceKind.Commit, $"has {Name(entry.Write)} {Decision.Of(entry).Verdict}", entry.Write),
        RolledBack(var count) => (TraceKind.Rollback, $"undoes {Words.Count(count, "write")}", null),
        CheckpointInstalled(var number) => (TraceKind.Learn, $"installs a checkpoint at commit {number}", null),
        ReadAnswered read =>
            (TraceKind.Step, $"answers {read.Client?.Name ?? "a read"} with {Words.Count(read.Rows.Count, "row")}", null),
        Refused refusal => (TraceKind.Error, $"refuses a client: {refusal.Reason}", null),
        SessionDenied(var reason) => (TraceKind.Error, reason, null),
        _ => null,
    };

    private static string From(Client? client) => client is null ? "" : $" from {client.Name}";

    private static string Returned(FailedCheck? conflict) =>
        conflict?.Revised is { } revised ? $". Its merge procedure returned {WriteWords.Statements(revised)}" : "";

    private string Name(Write write) => write.Describe(observer.Sites.NameOf);
}
