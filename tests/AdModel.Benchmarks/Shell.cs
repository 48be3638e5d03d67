using System.Diagnostics;

namespace AdModel.Benchmarks;

/// <summary>Runs other programs.</summary>
internal static class Shell
{
    /// <summary>Gives the seconds that it took, and what it printed. Exit status 1 only marks a doubtful fit.</summary>
    public static (double Seconds, string Output) Run(string folder, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Directory.CreateDirectory(folder).FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        process.StandardInput.Close();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        return process.ExitCode is 0 or 1
            ? (clock.Elapsed.TotalSeconds, output)
            : throw Failure(program, output);
    }

    public static InvalidOperationException Failure(string program, string output) =>
        new($"{program} failed: {output[^Math.Min(output.Length, 1500)..]}");

    /// <summary>Up to five turns, or fewer where they have taken ten seconds.</summary>
    public static double[] Repeat(Func<double> timed)
    {
        List<double> seconds = [];
        while (seconds.Count < 5 && seconds.Sum() < 10)
        {
            seconds.Add(timed());
        }

        return [.. seconds];
    }

    /// <summary>Copies files into a folder, and says whether any differed from what was there.</summary>
    public static bool Update(string folder, params (string Source, string Name)[] files)
    {
        Directory.CreateDirectory(folder);
        (string Source, string Target)[] changed =
            [.. files.Select(file => (file.Source, Path.Combine(folder, file.Name)))
            .Where(file => !File.Exists(file.Item2) || File.ReadAllText(file.Source) != File.ReadAllText(file.Item2))];
        foreach ((string source, string target) in changed)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(source, target, overwrite: true);
        }

        return changed.Length > 0;
    }
}
