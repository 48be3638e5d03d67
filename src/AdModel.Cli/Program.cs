using System.Runtime.InteropServices;
using System.Text;
using AdModel.Diagnostics;

namespace AdModel.Cli;

/// <summary>The process: its streams, its stack, Ctrl-C, and the last defence against a stack trace.</summary>
internal static class Program
{
    /// <summary>The parser and the tracer recurse as deeply as the model does. Unused pages cost nothing.</summary>
    private const int StackBytes = 256 << 20;

    /// <summary>How long interrupted work may take to stop by itself.</summary>
    private const int GraceMilliseconds = 1000;

    private static int Main(string[] arguments) => WiderBuilds.HandOver(arguments) ?? RunHere(arguments);

    private static int RunHere(string[] arguments)
    {
        Autodiff.HugePages.Request();
        using var interrupt = new CancellationTokenSource();
        using var signal = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
        {
            context.Cancel = true;
            interrupt.Cancel();
        });
        var terminal = new Terminal(
            Open(Console.OpenStandardOutput()), Open(Console.OpenStandardError()), arguments, interrupt.Token);

        ExitStatus status = ExitStatus.Interrupted;
        using var done = new ManualResetEvent(false);
        var worker = new Thread(
            () =>
            {
                status = Run(terminal);
                done.Set();
            },
            StackBytes)
        { IsBackground = true };
        worker.Start();
        WaitHandle.WaitAny([done, interrupt.Token.WaitHandle]);
        worker.Join(GraceMilliseconds);
        lock (terminal.Saving)
        {
            if (status == ExitStatus.Interrupted)
            {
                terminal.Say("admodel: interrupted");
            }

            // Leaving with the lock held keeps work that has not stopped from starting to save.
            Environment.Exit((int)status);
        }

        return (int)status;
    }

    private static TextWriter Open(Stream stream) =>
        TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(false)) { AutoFlush = true });

    internal static ExitStatus Run(Terminal terminal)
    {
        try
        {
            return CommandLine.Run(terminal);
        }
        catch (Exception failure)
        {
            return Explain(failure, terminal);
        }
    }

    private static ExitStatus Explain(Exception failure, Terminal terminal)
    {
        switch (failure)
        {
            case AggregateException { InnerException: { } first }:
                return Explain(first, terminal);
            case OperationCanceledException:
                return ExitStatus.Interrupted;
            case ModelException mistakes:
                terminal.Report(mistakes.Diagnostics);
                break;
            case OutOfMemoryException:
                terminal.Report(CommandMessages.OutOfMemory());
                break;
            case IOException or UnauthorizedAccessException:
                terminal.Report(CommandMessages.FileSystem(failure.Message));
                break;
            default:
                bool traced = Environment.GetEnvironmentVariable("ADMODEL_TRACE") == "1";
                terminal.Report(CommandMessages.InternalFault(traced ? failure.ToString() : failure.Message));
                break;
        }

        return ExitStatus.Refused;
    }
}
