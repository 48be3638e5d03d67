using System.Globalization;
using System.Text.Json;
using AdModel.Results.Admb;

namespace AdModel.Benchmarks;

/// <summary>Our executable on a model. Times are those of the whole process, writing its results included.</summary>
internal sealed class OurProgram(string executable, Subject subject, string work)
{
    private readonly string _folder = Path.Combine(work, "admodel");

    /// <summary>That of the last fit.</summary>
    public double Objective => Result.GetProperty("objective").GetDouble();

    public double FirstError => Result.GetProperty("parameters")[0].GetProperty("std_error").GetDouble();

    private JsonElement Result => JsonElement.Parse(File.ReadAllBytes($"{_folder}/results/fit.json"));

    public double Fit() => Run([executable, .. Arguments("fit"), "--no-report"]);

    /// <summary>By GNU time.</summary>
    public double PeakBytes()
    {
        Run(["time", "-qf", "%M", "-o", "memory", executable, .. Arguments("fit"), "--no-report"]);
        return 1024 * double.Parse(File.ReadAllText($"{_folder}/memory"), CultureInfo.InvariantCulture);
    }

    public (double Seconds, double[][][] Chains) Sample(int chains, int seed)
    {
        double seconds = Run([executable, .. Arguments("mcmc"), $"--chains={chains}", $"--seed={seed}"]);
        byte[] draws = File.ReadAllBytes(Directory.GetFiles($"{_folder}/results", "*.psv")[0]);
        double[][] all = [.. DrawFile.Read(subject.Name, draws, BitConverter.ToInt32(draws))];
        return (seconds, [.. all.Chunk(all.Length / chains)]);
    }

    private string[] Arguments(string command) =>
        [command, subject.Template, "--quiet", "--out=results", .. subject.Settings.Select(text => "--set=" + text)];

    private double Run(string[] command)
    {
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }

        return Shell.Run(_folder, command[0], command[1..]).Seconds;
    }
}
