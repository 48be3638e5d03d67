using System.CommandLine;
using AdModel.Cli.Dividing;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Workflows;

namespace AdModel.Cli.Commands;

/// <summary>The options of the commands that go beyond one fit.</summary>
internal static class AnalysisCommands
{
    public static Command[] Create(Terminal terminal) =>
    [
        Mcmc(terminal), Profile(terminal), Bootstrap(terminal), Jitter(terminal), Retro(terminal), Scenarios(terminal),
        Simulate(terminal), Project(terminal),
    ];

    private static DividedCommand Mcmc(Terminal terminal)
    {
        (var command, var usual) =
            (new DividedCommand(terminal, "mcmc", "Draw from the posterior"), new SamplerSettings());
        var chains = command.Count("--chains", "The number of chains", usual.Chains);
        var draws = command.Count("--draws", "The draws that each chain keeps", usual.Draws);
        var warmup = command.Count("--warmup", "The draws that each chain spends on tuning", usual.Warmup, least: 0);
        var depth = command.Count("--max-depth", "The most doublings of a trajectory", usual.MostDepth);
        var target =
            command.Number("--target-acceptance", "Raise it for smaller steps", usual.TargetAcceptance, limit: 1);
        command.KeepsPartialWork = true;
        return command.Does(parsed =>
        {
            var settings = new SamplerSettings
            {
                Chains = chains(parsed),
                Draws = draws(parsed),
                Warmup = warmup(parsed),
                MostDepth = Math.Min(depth(parsed), 30),
                TargetAcceptance = target(parsed),
                Stop = terminal.Interrupt,
            };
            return session => new McmcWork(session, settings);
        });
    }

    private static ResultCommand Profile(Terminal terminal)
    {
        var command =
            new ResultCommand(terminal, "profile", "Profile the likelihood of a parameter or derived quantity");
        Option<string[]> of = ModelOptions.List("--of", "NAME", "What to profile [default: each likeprof_number]");
        command.Add(of);
        var level = command.Number("--level", "The level of the interval", 0.95, limit: 1);
        command.SetAction(parsed =>
        {
            (_, double wanted) = (command.Folder(parsed), level(parsed));
            Session session = command.Open(parsed, terminal.Interrupt);
            return (int)command.Conclude(
                parsed, ProfileWorkflow.Run(session, parsed.GetValue(of) ?? [], wanted), terminal.Interrupt);
        });
        return command;
    }

    private static DividedCommand Bootstrap(Terminal terminal)
    {
        var command =
            new DividedCommand(terminal, "bootstrap", "Refit to simulated observations or resampled residuals");
        var count = command.Count("--replicates", "The number of refits", 1000);
        Option<string> method =
            ModelOptions.Text("--method", "parametric|residuals", "How data are made [default: parametric]");
        command.Add(method);
        return command.Does(parsed => (count(parsed), parsed.GetValue(method) ?? "parametric") switch
        {
            (int replicates, "parametric") => session =>
                new BootstrapWork(session, replicates, resamplesResiduals: false),
            (int replicates, "residuals") => session =>
                new BootstrapWork(session, replicates, resamplesResiduals: true),
            (_, string other) =>
                throw new ModelException(CommandMessages.BadValue(method.Name, other, "parametric or residuals")),
        });
    }

    private static DividedCommand Jitter(Terminal terminal)
    {
        var command = new DividedCommand(terminal, "jitter", "Refit from start values moved at random");
        var count = command.Count("--replicates", "The number of refits", 50);
        var scale = command.Number("--scale", "How far the start values move", 0.2, limit: 100);
        return command.Does(parsed => session => new JitterWork(session, count(parsed), scale(parsed)));
    }

    private static DividedCommand Retro(Terminal terminal)
    {
        var command = new DividedCommand(terminal, "retro", "Refit with the last years left out");
        Option<string> year =
            ModelOptions.Text("--last-year", "NAME", "The number in the data that holds the last year");
        year.Required = true;
        command.Add(year);
        var peels = command.Count("--peels", "The most years to leave out", 5);
        return command.Does(parsed => session => new RetroWork(session, peels(parsed), parsed.GetRequiredValue(year)));
    }

    private static DividedCommand Scenarios(Terminal terminal)
    {
        var command =
            new DividedCommand(terminal, "scenarios", "Fit each row of a table of settings, and compare them");
        var file = new Argument<string>("FILE") { Description = "A CSV file with a row for each scenario" };
        command.Add(file);
        return command.Does(parsed => session => ScenarioWork.Read(session, parsed.GetRequiredValue(file)));
    }

    private static DividedCommand Simulate(Terminal terminal)
    {
        var command =
            new DividedCommand(terminal, "simulate", "Simulate data sets, and test whether refits find the truth");
        var count = command.Count("--replicates", "The number of data sets", 100);
        var redraw = command.Flag("--redraw", "Draw new random effects for each data set");
        var atStart = command.Flag("--at-start", "Take the start values for the truth, and not the estimates");
        var dataOnly = command.Flag("--no-refit", "Write the data sets only");
        return command.Does(parsed => session =>
            new SimulationWork(
                session, count(parsed), new SimulationSettings(redraw(parsed), atStart(parsed), !dataOnly(parsed))));
    }

    private static DividedCommand Project(Terminal terminal)
    {
        var command = new DividedCommand(terminal, "project", "Run the model's random projections from its estimates");
        var count = command.Count("--replicates", "The number of projections", 1000);
        return command.Does(parsed => session => new ProjectionWork(session, count(parsed)));
    }
}
