using AdModel.Cli.Commands;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Workflows;

namespace AdModel.Cli.Launching;

/// <summary>Reads ADMB's flags for MCMC, with ADMB's defaults.</summary>
internal sealed class ChainFlags(string[] arguments)
{
    private bool IsNuts => arguments.Contains("-nuts");

    /// <summary>Null if no chain is asked for.</summary>
    public AdmbChain? Read(CancellationToken stop)
    {
        int at = Array.FindIndex(arguments, argument => argument is "-mcmc" or "-mcmc2");
        if (at < 0 || (IsNuts && arguments.Contains("-mcsave")))
        {
            return !IsNuts ? null : throw new ModelException(CommandMessages.FlagRefused(
                at < 0 ? "-nuts" : "-mcsave", at < 0 ? "it needs -mcmc N" : "-nuts saves every draw"));
        }

        int total = arguments.ElementAtOrDefault(at + 1) is [>= '0' and <= '9', ..] count
            ? ModelOptions.WholeNumber(arguments[at], count, 1)
            : 100_000;
        int warmup = Math.Min(
            total, IsNuts ? Whole("-warmup", 0) ?? Whole("-nwarmup", 0) ?? total / 2 : Whole("-mcscale", 0) ?? 2500);
        var settings = new SamplerSettings
        {
            Warmup = arguments.Contains("-mcnoscale") ? 0 : warmup,
            Draws = total - (arguments.Contains("-mcnoscale") ? 0 : warmup),
            Seed = Whole("-mcseed", 1) ?? 36519,
            FirstChain = Whole("-chain", 1) ?? 1,
            MostDepth = Math.Min(Whole("-max_treedepth", 1) ?? 12, 30),
            TargetAcceptance = Positive("-adapt_delta", 1) ?? 0.8,
            Stop = stop,
        };
        return new AdmbChain(settings, IsNuts, Whole("-mcsave", 1), Launcher.Value(arguments, "-mcpin"));
    }

    /// <summary>How long the chain may run.</summary>
    public TimeSpan Duration =>
        Positive("-duration", 70_000) is double minutes ? TimeSpan.FromMinutes(minutes) : Timeout.InfiniteTimeSpan;

    private int? Whole(string flag, int least) =>
        Launcher.Value(arguments, flag) is string text ? ModelOptions.WholeNumber(flag, text, least) : null;

    private double? Positive(string flag, double limit) =>
        Launcher.Value(arguments, flag) is string text ? ModelOptions.Positive(flag, text, limit) : null;
}
