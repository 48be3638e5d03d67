using AdModel.Autodiff;
using AdModel.Data;
using AdModel.Diagnostics;
using AdModel.Language;
using AdModel.Tracing;

namespace AdModel.Tests;

/// <summary>A template and its files, written to a temporary folder for the length of one call.</summary>
internal sealed class SmallModel(string template)
{
    /// <summary>Other files by name. The default data file is <c>model.dat</c>.</summary>
    public Dictionary<string, string> Files { get; } = [];

    /// <summary>What the model has printed.</summary>
    public StringWriter Console { get; } = new() { NewLine = "\n" };

    /// <summary>A model from the insides of its sections. Its objective is named <c>f</c>.</summary>
    public static SmallModel Of(string procedure, string parameters = "", string data = "", string rest = "") => new(
        $"DATA_SECTION\n{data}\nPARAMETER_SECTION\n{parameters}\n  objective_function_value f\n"
        + $"PROCEDURE_SECTION\n{procedure}\n{rest}\n");

    /// <summary>The value of an expression after some statements.</summary>
    public static double Number(string expression, string before = "", string rest = "") =>
        Of($"{before}\n  f = {expression};", rest: rest).Objective();

    /// <summary>What some statements print.</summary>
    public static string Print(string statements, string rest = "")
    {
        SmallModel model = Of(statements, rest: rest);
        model.Execute();
        return model.Console.ToString();
    }

    public SmallModel With(string name, string contents)
    {
        Files[name] = contents;
        return this;
    }

    /// <summary>Runs PROCEDURE_SECTION once, for real, at the start values of the last phase.</summary>
    public ModelRun Execute(Func<RunSettings, RunSettings>? adjust = null) => Start(adjust, (run, start) =>
    {
        run.Execute(start);
        return run;
    });

    public double Objective() => Execute().Machine.Likelihood.Objective.Number.Value;

    /// <summary>Records the objective at the start values of the last phase.</summary>
    public Recording Record() => Start(null, (run, start) => run.Record(start));

    public FitResult Fit(FitOptions? options = null) => InFolder(path => Model.Load(path).Fit(options));

    /// <summary>The objective and gradient at the start values, with any random effects integrated out.</summary>
    public AdModel.Results.EvaluationResult Evaluate(FitOptions? options = null) =>
        InFolder(path => Model.Load(path).Evaluate(options ?? new FitOptions()));

    /// <summary>The first mistake that loading and running the model reports.</summary>
    public Diagnostic Mistake() => Assert.Throws<ModelException>(() => Execute()).Diagnostics[0];

    /// <summary>Writes the files into a folder that outlasts the call, and gives the template's path.</summary>
    public string SaveIn(ScratchFolder folder)
    {
        Files.ToList().ForEach(file => folder.Write(file.Key, file.Value));
        return folder.Write("model.tpl", template);
    }

    /// <summary>Writes the files, and hands over the template's path.</summary>
    public T InFolder<T>(Func<string, T> use)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("admodel-test-");
        try
        {
            foreach ((string name, string contents) in Files.Append(new("model.tpl", template)))
            {
                File.WriteAllText(Path.Combine(folder.FullName, name), contents);
            }

            return use(Path.Combine(folder.FullName, "model.tpl"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private T Start<T>(Func<RunSettings, RunSettings>? adjust, Func<ModelRun, double[], T> use) => InFolder(path =>
    {
        var files = new ModelFiles(Path.GetDirectoryName(path)!);
        BoundModel model = ModelBinder.Bind(
            ModelParser.Parse(files.TryReadText("model.tpl")!, (name, _) => files.TryReadText(name)));
        var settings = new RunSettings("model", files) { Console = Console };
        var run = ModelRun.Start(model, adjust?.Invoke(settings) ?? settings);
        return use(run, run.BeginPhase(run.Machine.Phase.Last));
    });
}
