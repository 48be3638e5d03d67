using System.Globalization;
using System.Text.Json;
using AdModel.Cli.Launching;
using AdModel.Diagnostics;
using AdModel.Results;

namespace AdModel.Cli.Dividing;

/// <summary>Every Nth piece of some work, from the Kth on.</summary>
internal sealed record Shard(int Number, int Count)
{
    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second] && int.TryParse(first, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count) && number >= 1 && number <= count
            ? new Shard(number, count)
            : throw new ModelException(CommandMessages.BadValue("--shard", text, "K/N, with K from 1 to N"));

    public bool Holds(int piece) => (piece - 1) % Count == Number - 1;

    public override string ToString() => FormattableString.Invariant($"{Number}/{Count}");
}

/// <summary>The command that shards are parts of, kept beside their work so that it can be finished later.</summary>
/// <param name="Arguments">The command line, without what says how the work is divided.</param>
internal sealed record WorkPlan(string[] Arguments, string WorkingFolder, int Shards)
{
    public const string FileName = "plan.json";

    /// <summary>Makes a command put together the work that is on disk, and run none.</summary>
    public const string MergeFlag = "--merge-only";

    public static WorkPlan Of(string[] arguments, int shards) =>
        new(Without(arguments, "--shard", "--tasks", "--sbatch", "--slurm"), Environment.CurrentDirectory, shards);

    public static WorkPlan Read(string folder)
    {
        var plan = JsonElement.Parse(File.ReadAllBytes(Path.Combine(folder, FileName)));
        return new WorkPlan(
            [.. plan.GetProperty("arguments").EnumerateArray().Select(argument => argument.GetString()!)],
            plan.GetProperty("working_folder").GetString()!,
            plan.GetProperty("shards").GetInt32());
    }

    /// <summary>Some arguments, less some options and their values. Those for the template are left alone.</summary>
    public static string[] Without(string[] arguments, params string[] options)
    {
        int end = Array.IndexOf(arguments, "--") is >= 0 and int mark ? mark : arguments.Length;
        return
        [
            .. arguments.Where((argument, at) => at >= end || !(options.Contains(argument.Split('=', ':')[0])
                || (at > 0 && arguments[at - 1] != "--slurm" && options.Contains(arguments[at - 1])))),
        ];
    }

    public Shard[] ShardsOf(IEnumerable<int> pieces) =>
        [.. pieces.Select(piece => ((piece - 1) % Shards) + 1).Distinct().Order()
            .Select(number => new Shard(number, Shards))];

    public string CommandFor(Shard shard) => "admodel " + string.Join(
        ' ',
        ((string[])[Arguments[0], "--shard", shard.ToString(), .. Arguments[1..]]).Select(word =>
            word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./=".Contains(letter)) ? word
                : LauncherScript.ShellWord(word)));

    /// <summary>Shards write it side by side, so it is renamed into place.</summary>
    public void Save(string folder)
    {
        string own = Path.Combine(Directory.CreateDirectory(folder).FullName, Path.GetRandomFileName());
        using (FileStream stream = File.Create(own))
        using (Utf8JsonWriter json = ResultJson.Open(stream))
        {
            json.WriteStartObject();
            json.WriteStrings("arguments", Arguments);
            json.WriteString("working_folder", WorkingFolder);
            json.WriteNumber("shards", Shards);
            json.WriteEndObject();
        }

        File.Move(own, Path.Combine(folder, FileName), overwrite: true);
    }
}
