using System.Diagnostics;
using System.Text.Json;
using AdModel.Cli;

namespace AdModel.Tests.Cli;

/// <summary>What one run of the program gave.</summary>
internal sealed record Command(int Status, string Output, string Errors)
{
    /// <summary>Runs within this process, so paths must be absolute.</summary>
    public static Command Run(params string[] arguments) => Run(arguments, CancellationToken.None);

    public static Command Run(string[] arguments, CancellationToken interrupt)
    {
        using StringWriter output = new(), errors = new();
        ExitStatus status =
            AdModel.Workflows.DeepStack.Run(() => Program.Run(new Terminal(output, errors, arguments, interrupt)));
        return new Command((int)status, output.ToString(), errors.ToString());
    }

    /// <summary>Runs as a process of its own, in a folder.</summary>
    public static Command RunIn(string folder, params string[] arguments) => Finish(Start(folder, arguments));

    /// <summary>Runs the launcher that <c>admodel build</c> wrote in a folder.</summary>
    public static Command Launch(string folder, string name, params string[] flags) =>
        Finish(StartProgram(folder, Path.Combine(folder, name + (OperatingSystem.IsWindows() ? ".cmd" : "")), flags));

    public static Process Start(string folder, params string[] arguments) =>
        StartProgram(folder, "dotnet", [Path.Combine(AppContext.BaseDirectory, "admodel.dll"), .. arguments]);

    public static JsonElement ReadJson(string path) => JsonElement.Parse(File.ReadAllText(path));

    public Command Expect(int status)
    {
        Assert.True(Status == status, $"exit status {Status}, not {status}:\n{Errors}\n{Output}");
        return this;
    }

    private static Process StartProgram(string folder, string program, string[] arguments) => Process.Start(
        new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    private static Command Finish(Process process)
    {
        using (process)
        {
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Command(process.ExitCode, output, errors.Result);
        }
    }
}
