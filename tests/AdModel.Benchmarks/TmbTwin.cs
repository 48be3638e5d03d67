using System.Globalization;

namespace AdModel.Benchmarks;

/// <summary>A twin built with one of TMB's two engines. A build is reused while its source stays the same.</summary>
internal sealed class TmbTwin
{
    private readonly string _folder;

    private TmbTwin(Subject subject, string engine, string work)
    {
        (Engine, _folder) = (engine, Path.Combine(work, "tmb", $"{subject.Name}-{engine}"));
        string source = $"{Subject.Folder}/tmb/{subject.Name}.cpp";
        if (Shell.Update(_folder, (source, "twin.cpp"), ($"{Subject.Folder}/tmb/shared.hpp", "shared.hpp")))
        {
            File.Delete($"{_folder}/twin.so");
        }

        File.WriteAllText($"{_folder}/inputs.R", new TwinInputs(subject, File.ReadAllText(source)).RSource);
    }

    public string Engine { get; }

    public static TmbTwin[] Both(Subject subject, string work) =>
        [new(subject, "CppAD", work), new(subject, "TMBad", work)];

    /// <summary>Builds it afresh, and gives the seconds.</summary>
    public double Compile()
    {
        Array.ForEach(["twin.so", "twin.o"], name => File.Delete(Path.Combine(_folder, name)));
        return Results("build", 1)[0][0];
    }

    /// <summary>Each row has the seconds, and then the objective and its gradient.</summary>
    public double[][] Gradients() => Run("gradient", 5);

    /// <summary>Each row has the seconds, the objective and the first parameter's standard error.</summary>
    public double[][] Fits(int repeats) => Run("fit", repeats);

    private double[][] Run(string job, int repeats)
    {
        if (!File.Exists($"{_folder}/twin.so"))
        {
            Compile();
        }

        return Results(job, repeats);
    }

    private double[][] Results(string job, int repeats)
    {
        string output = Shell.Run(
            _folder, "Rscript", $"{Subject.Folder}/tmb/run.R", job, Engine,
            repeats.ToString(CultureInfo.InvariantCulture)).Output;
        double[][] rows =
        [
            .. from line in output.Split('\n', StringSplitOptions.TrimEntries)
               where line.StartsWith("result ", StringComparison.Ordinal)
               select Array.ConvertAll(line.Split(' ')[1..], word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];
        return rows.Length == repeats ? rows : throw Shell.Failure("TMB", output);
    }
}
