using System.Diagnostics;
using System.Globalization;
using AdModel.Results.Admb;

namespace AdModel.Benchmarks;

/// <summary>A template built by <c>admb -f</c>. A build is reused while its source stays the same.</summary>
internal sealed class AdmbProgram
{
    private const int Warmup = 200;
    private const int Draws = 1000;

    private readonly string _folder;
    private readonly string _name;
    private readonly string[] _flags;

    private AdmbProgram(string folder, string name, (string Source, string Name)[] files)
    {
        (_folder, _name) = (folder, name);
        if (Shell.Update(folder, files))
        {
            File.Delete(Executable);
        }

        _flags = ["-nox", "-iprint", "0", .. File.Exists($"{folder}/flags") ? Words($"{folder}/flags") : []];
    }

    /// <summary>That of the last fit.</summary>
    public double Objective => double.Parse(Words($"{_folder}/{_name}.par")[10], CultureInfo.InvariantCulture);

    private string Executable => Path.Combine(_folder, _name);

    public static AdmbProgram TwinOf(Subject subject, string work)
    {
        (string source, string folder) = ($"{Subject.Folder}/admb/{subject.Name}.tpl", $"{work}/admb/{subject.Name}");
        (var program, var inputs) = (new AdmbProgram(folder, "twin", [(source, "twin.tpl")]),
            new TwinInputs(subject, File.ReadAllText(source)));
        File.WriteAllText($"{folder}/twin.dat", inputs.AdmbData);
        File.WriteAllText($"{folder}/twin.pin", inputs.AdmbStart);
        return program;
    }

    /// <summary>The same template, with all else in its folder. A file named flags holds any that ADMB needs.</summary>
    public static AdmbProgram Of(Subject subject, string work)
    {
        string source = Path.GetDirectoryName(subject.Template)!;
        return new AdmbProgram(
            $"{work}/admb/{subject.Name}",
            Path.GetFileNameWithoutExtension(subject.Template),
            [.. Directory.GetFiles(source, "*", SearchOption.AllDirectories)
                .Select(file => (file, Path.GetRelativePath(source, file)))]);
    }

    public double Compile()
    {
        File.Delete(Executable);
        bool isMixed = File.ReadAllText(Executable + ".tpl").Contains("random_effects_", StringComparison.Ordinal);
        (double seconds, string output) = Shell.Run(_folder, "admb", ["-f", .. isMixed ? ["-r"] : (string[])[], _name]);
        return File.Exists(Executable) ? seconds : throw Shell.Failure("admb", output);
    }

    public double Fit(params string[] flags)
    {
        if (!File.Exists(Executable))
        {
            Compile();
        }

        File.Delete(Executable + ".par");
        return Shell.Run(_folder, Executable, [.. _flags, .. flags]).Seconds;
    }

    /// <summary>
    /// The fit that gives NUTS its metric, and then a chain on each core, without its warm-up. Where ADMB ends a chain
    /// early, all are cut to that length, and are charged only their share of a whole run's time.
    /// </summary>
    public (double Seconds, double[][][] Chains) Sample(int parameters, int seed)
    {
        double fit = Fit("-hbf");
        var chains = new (double Seconds, double[][] Draws)[Environment.ProcessorCount];
        Parallel.For(0, chains.Length, chain => chains[chain] = Enumerable.Range(0, 10)
            .Select(attempt => Chain(chain, parameters, (1000 * seed) + (10 * chain) + attempt))
            .First(run => run.Draws.Length >= Warmup + (Draws / 4)));
        int kept = chains.Min(chain => chain.Draws.Length) - Warmup;
        double whole = fit + chains.Max(chain => chain.Seconds * (Warmup + Draws) / chain.Draws.Length);
        return (whole * kept / Draws, Array.ConvertAll(chains, chain => chain.Draws[Warmup..(Warmup + kept)]));
    }

    private static string[] Words(string path) =>
        File.ReadAllText(path).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>ADMB's own -chain only labels a chain, so each needs its own seed.</summary>
    private (double Seconds, double[][] Draws) Chain(int chain, int parameters, int seed)
    {
        string own = $"{_folder}-chain-{chain}";
        Shell.Run(_folder, "cp", "-rT", ".", own);
        string flags = $"-noest -nohess -maxfn 0 -phase 1000 -nuts -mcmc {Warmup + Draws} -warmup {Warmup}";
        double seconds = Shell.Run(own, Executable, [.. _flags, .. $"{flags} -mcseed {seed}".Split(' ')]).Seconds;
        byte[] saved = File.ReadAllBytes($"{own}/{_name}.psv");
        int unfinished = (saved.Length - sizeof(int)) % (parameters * sizeof(double));
        return (seconds, [.. DrawFile.Read(_name, saved[..^unfinished], parameters)]);
    }
}
