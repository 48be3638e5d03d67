namespace AdModel.Cli.Launching;

/// <summary>
/// The text of a launcher. It names the template by its full path, so that it still works when a script copies it to
/// another folder, as scripts do with ADMB's executables.
/// </summary>
internal static class LauncherScript
{
    private const string Signature = "Written by admodel build.";
    private const int LongestLauncher = 1 << 16;

    /// <summary>The command that starts this program: its executable, or the dotnet host and its assembly.</summary>
    public static string[] ThisProgram()
    {
        string executable = WiderBuilds.MainExecutable;
        return Path.GetFileNameWithoutExtension(executable) == "dotnet"
            ? [executable, Path.Combine(AppContext.BaseDirectory, "admodel.dll")]
            : [executable];
    }

    public static bool IsLauncher(string path) =>
        new FileInfo(path) is { Exists: true, Length: < LongestLauncher }
        && File.ReadAllText(path).Contains(Signature, StringComparison.Ordinal);

    public static string Shell(string[] program, string template) => $"""
        #!/bin/sh
        # {Signature}
        set -- {Launcher.Verb} {ShellWord(template)} "$@"
        if [ -f {ShellWord(program[^1])} ]; then
          exec {string.Join(' ', program.Select(ShellWord))} "$@"
        fi
        exec admodel "$@"

        """;

    public static string Batch(string[] program, string template) => $"""
        @echo off
        rem {Signature}
        setlocal DisableDelayedExpansion
        if not exist {BatchWord(program[^1])} goto search
        {string.Join(' ', program.Select(BatchWord))} {Launcher.Verb} {BatchWord(template)} %*
        exit /b %errorlevel%
        :search
        admodel {Launcher.Verb} {BatchWord(template)} %*

        """.ReplaceLineEndings("\r\n");

    public static string ShellWord(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>A Windows path cannot hold a quote, and within quotes only the percent sign is special.</summary>
    private static string BatchWord(string text) => $"\"{text.Replace("%", "%%", StringComparison.Ordinal)}\"";
}
