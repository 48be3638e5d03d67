using System.Diagnostics;
using AdModel.Data;
using AdModel.Diagnostics;
using AdModel.Language;
using AdModel.Results;
using AdModel.Tracing;
using AdModel.Workflows;

namespace AdModel;

/// <summary>A model file, read and checked. It can be fitted any number of times, from any thread.</summary>
public sealed class Model
{
    private readonly LoadedModel _loaded;

    private Model(LoadedModel loaded) => _loaded = loaded;

    internal LoadedModel Loaded => _loaded;

    /// <summary>Reads a <c>.tpl</c> file and those that it includes. Data are read by each fit.</summary>
    /// <exception cref="ModelException">The file is absent or has mistakes.</exception>
    public static Model Load(string path) => DeepStack.Run(() =>
    {
        ArgumentNullException.ThrowIfNull(path);
        long start = Stopwatch.GetTimestamp();
        var files = new ModelFiles(".");
        SourceText source = files.TryReadText(path) ?? throw new ModelException(FitMessages.NoSuchModel(path));
        BoundModel bound = ModelBinder.Bind(
            ModelParser.Parse(source, (name, includer) => files.TryReadText(name, FolderOf(includer.Path))));
        return new Model(new LoadedModel(
            bound,
            Path.GetFileNameWithoutExtension(path),
            FolderOf(path),
            files.Inputs,
            Stopwatch.GetElapsedTime(start).TotalSeconds));
    });

    /// <summary>
    /// Estimates the parameters and their standard errors. Nothing is written until the result is saved.
    /// </summary>
    /// <exception cref="ModelException">The model, its data or the options are wrong.</exception>
    public FitResult Fit(FitOptions? options = null, CancellationToken cancellation = default) =>
        DeepStack.Run(() => new FitWorkflow(new Session(_loaded, options ?? new FitOptions(), cancellation)).Run());

    internal CheckResult Check(FitOptions options, CancellationToken cancellation = default) =>
        DeepStack.Run(() => CheckWorkflow.Check(_loaded, options, cancellation));

    internal EvaluationResult Evaluate(FitOptions options, CancellationToken cancellation = default) =>
        DeepStack.Run(() => CheckWorkflow.Evaluate(new Session(_loaded, options, cancellation)));

    private static string FolderOf(string path) => Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".";
}
