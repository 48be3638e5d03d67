namespace AdModel.Cli;

internal enum ExitStatus
{
    Done = 0,

    /// <summary>The results were written, but are not to be trusted.</summary>
    Untrusted = 1,

    /// <summary>The model, the data or the arguments are wrong, and nothing was written.</summary>
    Refused = 2,

    Interrupted = 130,
}
