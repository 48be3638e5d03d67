namespace AdModel.Language;

/// <summary>Limits far above real use, which keep any text from exhausting the stack, the memory or the user.</summary>
internal static class SyntaxLimits
{
    /// <summary>Brackets, blocks, prefix operators and macro arguments within each other.</summary>
    public const int Nesting = 200;

    /// <summary>Operators and calls in one statement, each of which may make the tree one level deeper.</summary>
    public const int Operators = 4000;

    /// <summary>The branches of an <c>if ... else if</c> chain and of the chains around it.</summary>
    public const int Branches = 1000;

    public const int MacroParameters = 256;

    public const int IncludeDepth = 32;

    public const int Includes = 1000;

    /// <summary>Characters in all included files together, each counted as often as it is included.</summary>
    public const int IncludedCharacters = 8_000_000;

    /// <summary>Characters that all macro expansions together may read and write.</summary>
    public const int ExpandedCharacters = 4_000_000;

    /// <summary>The mistakes that are reported at once.</summary>
    public const int Mistakes = 20;
}
