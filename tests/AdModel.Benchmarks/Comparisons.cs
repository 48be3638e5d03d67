using AdModel.Autodiff;
using AdModel.Inference;

namespace AdModel.Benchmarks;

/// <summary>The rows of docs/performance.md. Each checks that the answers agree before it gives a ratio.</summary>
internal sealed class Comparisons(Table table, string executable, string work)
{
    public void RunBundled()
    {
        Console.WriteLine("| Comparison | Work | First | Second | Ratio (range) |\n|---|---|---|---|---|");
        Each("gradient", ["louisiana", "california", "large"], Gradient);
        Each("edit", ["louisiana", "california", "growth"], EditToAnswer);
        Each("Laplace", ["state-space", "glmm", "spatial"], Laplace);
        table.Add("scaling: many-fish", () => Scaling("many-fish", "fish", 20_000));
        table.Add("scaling: glmm", () => Scaling("glmm", "groups", 10_000));
    }

    public void RunTemplates(DirectoryInfo[] folders, string[] sampled)
    {
        Subject[] subjects =
        [
            .. from folder in folders
               let template = folder.GetFiles("*.tpl").MaxBy(file => file.Length)
               where template is not null
               orderby folder.Name
               select new Subject(folder.Name, template.FullName),
        ];
        Row[] fits = [.. subjects.SelectMany(subject => table.Add($"fit: {subject.Name}", () => WholeFit(subject)))];
        if (Array.FindAll(fits, row => Row.Median(row.Second) > 1) is [_, ..] slow)
        {
            Console.WriteLine(
                $"| fit: the {slow.Length} that take ADMB over 1 s | geometric mean | | | "
                + $"{Math.Exp(slow.Average(row => Math.Log(row.Ratio))):0.0} |");
        }

        foreach (Subject subject in subjects.Where(subject => sampled.Contains(subject.Name)))
        {
            table.Add($"NUTS: {subject.Name}", () => Sampling(subject, AdmbProgram.Of(subject, work)));
        }
    }

    private static double[] Seconds(double[][] rows, double added = 0) => [.. rows.Select(row => row[0] + added)];

    /// <summary>Of each parameter, over the chains.</summary>
    private static DrawSummary[] Summarise(double[][][] chains) =>
    [
        .. chains[0][0].Select((_, column) => new ChainDiagnostics(chains.Length, chains[0].Length)
            .Summarise([.. chains.SelectMany(chain => chain.Select(draw => draw[column]))])),
    ];

    /// <summary>Chains that have not mixed are the usual reason for means that disagree.</summary>
    private static string Mixing(DrawSummary[] summaries, double seconds) =>
        $"R-hat {summaries.Max(summary => summary.Rhat):0.00}, "
        + $"bulk ESS {summaries.Min(summary => summary.BulkSize):0.0} in {seconds:0.0} s";

    private void Each(string comparison, string[] names, Func<Subject, IEnumerable<Row>> compare) =>
        Array.ForEach(names, name => table.Add($"{comparison}: {name}", () => compare(Subject.Named(name))));

    private IEnumerable<Row> Gradient(Subject subject)
    {
        var sweeps = new Sweeps(subject);
        (string engine, double[][] peer) = TmbTwin.Both(subject, work)
            .Select(twin => (twin.Engine, Rows: twin.Gradients())).MinBy(run => Row.Median(Seconds(run.Rows)));

        // Sorted, because R lays a matrix out by columns.
        sweeps.Gradient();
        foreach ((double ours, double theirs) in sweeps.Results.Order().Zip(peer[0][1..].Order()))
        {
            Table.Agree("the value or a slope", ours, theirs, 1e-6 * (1 + Math.Abs(ours)));
        }

        double[] alone = Sweeps.Time(sweeps.Gradient);
        yield return new Row($"admodel; TMB ({engine})", alone, Seconds(peer));
        yield return new Row(
            $"per point in {Executor.WidestLanes} lanes; TMB",
            Sweeps.Time(sweeps.GradientsInLanes, Executor.WidestLanes),
            Seconds(peer));
        yield return new Row("our value alone; with its gradient", Sweeps.Time(sweeps.Value), alone);
    }

    private IEnumerable<Row> EditToAnswer(Subject subject)
    {
        (var ours, var admb) = (new OurProgram(executable, subject, work), AdmbProgram.TwinOf(subject, work));
        (double[] own, double[] other) = (Shell.Repeat(ours.Fit), Shell.Repeat(() => admb.Compile() + admb.Fit()));
        Table.Agree("the objective", ours.Objective, admb.Objective, 0.01);
        yield return new Row("admodel; ADMB with its compile", own, other);

        (string engine, double compile, double[][] fits) = TmbTwin.Both(subject, work)
            .Select(twin => (twin.Engine, Compile: twin.Compile(), Fits: twin.Fits(3)))
            .MinBy(run => run.Compile + run.Fits[0][0]);
        Table.Agree("the objective", ours.Objective, fits[0][1], 0.01);
        yield return new Row($"admodel; TMB ({engine}) with its compile", own, Seconds(fits, compile));
    }

    private IEnumerable<Row> Laplace(Subject subject)
    {
        var ours = new OurProgram(executable, subject, work);
        double[] own = Shell.Repeat(ours.Fit);
        TmbTwin twin = TmbTwin.Both(subject, work).MinBy(twin => twin.Fits(1)[0][0])!;
        double[][] fits = twin.Fits(3);
        Table.Agree("the objective", ours.Objective, fits[0][1], 0.001);
        Table.Agree("a standard error", ours.FirstError, fits[0][2], 0.01 * fits[0][2]);
        yield return new Row($"admodel; TMB ({twin.Engine})", own, Seconds(fits));
    }

    private IEnumerable<Row> WholeFit(Subject subject)
    {
        (var ours, var admb) = (new OurProgram(executable, subject, work), AdmbProgram.Of(subject, work));
        (double[] own, double[] other) = (Shell.Repeat(ours.Fit), Shell.Repeat(() => admb.Fit()));

        // ADMB sometimes stops short of the optimum, so ours may be the lower.
        Table.Agree("the objective", ours.Objective, Math.Min(ours.Objective, admb.Objective), 0.01);
        yield return new Row("admodel; ADMB", own, other);
    }

    /// <summary>Each program fills the cores: ADMB with a chain on each, and we with one in each lane.</summary>
    private IEnumerable<Row> Sampling(Subject subject, AdmbProgram admb)
    {
        (List<double> own, List<double> other) = ([], []);
        for (int seed = 1; seed <= 3 && other.Sum() * 1000 < 100; seed++)
        {
            var ours = new OurProgram(executable, subject, work)
                .Sample(Executor.WidestLanes * Environment.ProcessorCount, seed);
            var theirs = admb.Sample(ours.Chains[0][0].Length, seed);
            (DrawSummary[] first, DrawSummary[] second) = (Summarise(ours.Chains), Summarise(theirs.Chains));
            string mixing = $"ours {Mixing(first, ours.Seconds)}; the peer's {Mixing(second, theirs.Seconds)}";
            foreach ((DrawSummary one, DrawSummary peer) in first.Zip(second))
            {
                double error = one.Spread.Deviation * Math.Sqrt((1 / one.BulkSize) + (1 / peer.BulkSize));
                Table.Agree($"a posterior mean ({mixing})", one.Spread.Mean, peer.Spread.Mean, 5 * error);
            }

            own.Add(ours.Seconds / first.Min(summary => summary.BulkSize));
            other.Add(theirs.Seconds / second.Min(summary => summary.BulkSize));
        }

        yield return new Row("time for an effective draw: admodel; ADMB", [.. own], [.. other]);
    }

    private IEnumerable<Row> Scaling(string name, string setting, int size)
    {
        OurProgram[] runs = [.. ((int[])[size, 10 * size]).Select(count =>
            new OurProgram(executable, Subject.Named(name, $"{setting}={count}"), work))];
        string sizes = $"{size:N0} {setting}; {10 * size:N0}";
        yield return new Row(sizes, Shell.Repeat(runs[0].Fit), Shell.Repeat(runs[1].Fit));
        yield return new Row(sizes + ", peak memory", [runs[0].PeakBytes()], [runs[1].PeakBytes()], "B");
    }
}
