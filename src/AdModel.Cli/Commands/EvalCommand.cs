using System.CommandLine;
using System.Text;
using System.Text.Json;
using AdModel.Results;

namespace AdModel.Cli.Commands;

internal static class EvalCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("eval", "Print the objective and its gradient at the start values, as JSON");
        var options = new ModelOptions(command);
        command.SetAction(parsed =>
        {
            FitOptions settings = options.Read(parsed, terminal);
            EvaluationResult result = Model.Load(options.ModelPath(parsed)).Evaluate(settings);
            terminal.Report(result.Diagnostics);
            terminal.Output.Write(ToJson(result) + "\n");
            bool finite = double.IsFinite(result.Objective) && result.Gradient.All(double.IsFinite);
            return (int)(finite ? ExitStatus.Done : ExitStatus.Untrusted);
        });
        return command;
    }

    private static string ToJson(EvaluationResult result)
    {
        using var stream = new MemoryStream();
        using (Utf8JsonWriter json = ResultJson.Open(stream, indented: false))
        {
            json.WriteStartObject();
            json.WriteFinite("objective", result.Objective);
            json.WriteStartArray("gradient");
            foreach (double slope in result.Gradient)
            {
                json.WriteFiniteValue(slope);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
