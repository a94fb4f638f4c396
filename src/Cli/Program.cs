using System.Runtime.InteropServices;
using Capflow.Cli;

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

using var input = StandardStreams.Input();
return await CapflowApp.RunAsync(args, input, StandardStreams.Output(), Console.Error, interruption.Token);

// The first signal lets the command end its children and tidy up. A second one ends the process at once.
void Interrupt(PosixSignalContext context)
{
    context.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
