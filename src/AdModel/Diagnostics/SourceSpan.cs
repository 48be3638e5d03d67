namespace AdModel.Diagnostics;

/// <summary>A stretch of a file that a message points at. The default value points nowhere.</summary>
internal readonly record struct SourceSpan(SourceText? Source, int Start, int Length)
{
    public int Line => Source?.Locate(Start).Line ?? 0;

    public int Column => Source?.Locate(Start).Column ?? 0;

    public string Text => Source?.Text.Substring(Start, Length) ?? "";

    /// <summary>
    /// The span from here to the end of <paramref name="last"/>, where both lie in order in one file.
    /// </summary>
    public SourceSpan Through(SourceSpan last) =>
        last.Source == Source && last.Start >= Start ? this with { Length = last.Start + last.Length - Start } : this;

    public override string ToString() => Source is null ? "" : $"{Source.Path}:{Line}:{Column}";
}
