using System.CommandLine;
using AdModel.Benchmarks;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;

var sweeps = new Command("sweeps", "Time the value and the gradient with BenchmarkDotNet");
sweeps.SetAction(_ => BenchmarkRunner.Run<SweepBenchmarks>(
    DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessNoEmitToolchain.Instance)))
    .Reports.All(report => report.Success) ? 0 : 1);

var executable = new Argument<FileInfo>("ADMODEL") { Description = "The native executable" }.AcceptExistingOnly();
var work = new Option<DirectoryInfo>("--work") { Description = "Where the peers are built", Required = true };
var templates = new Option<DirectoryInfo>("--templates") { Description = "ADMB models to fit, one to a folder" };
var sampled = new Option<string[]>("--sample") { Description = "The folder of one of them, to sample as well" };
var only = new Option<string>("--only") { Description = "A regular expression for the rows to run" };
var peers = new Command("peers", "Run admodel, TMB and ADMB on the same work")
{
    executable, work, templates, sampled, only,
};
peers.SetAction(parsed =>
{
    var table = new Table(parsed.GetValue(only) ?? "");
    var comparisons = new Comparisons(
        table, parsed.GetRequiredValue(executable).FullName, parsed.GetRequiredValue(work).FullName);
    comparisons.RunBundled();
    comparisons.RunTemplates(parsed.GetValue(templates)?.GetDirectories() ?? [], parsed.GetValue(sampled) ?? []);
    return table.Failures > 0 ? 1 : 0;
});

return new RootCommand("Benchmarks of admodel; see docs/performance.md.") { sweeps, peers }.Parse(args).Invoke();
