using System.Runtime.InteropServices;
using ActorReplicas.Cli;
using ActorReplicas.Cli.Output;

// The command runs on a thread of its own, so that Ctrl+C ends the process at once even where no token is being looked at.
var grace = TimeSpan.FromMilliseconds(300);
using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

var terminal = Terminal.OfProcess(interrupt.Token);
var command = Task.Factory.StartNew(() => CommandLine.Run(args, terminal), TaskCreationOptions.LongRunning);
try
{
    command.Wait(interrupt.Token);
    return command.Result;
}
catch (OperationCanceledException)
{
    command.Wait(grace);
    OutputFile.DiscardUnfinished();
    terminal.RestoreCursor();
    terminal.Complain("Interrupted.");
    return ExitCode.Interrupted;
}

void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = true;
    interrupt.Cancel();
}
