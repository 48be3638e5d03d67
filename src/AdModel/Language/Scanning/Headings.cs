namespace AdModel.Language.Scanning;

internal enum SectionKind
{
    /// <summary>What stands before the first heading.</summary>
    Preamble,
    Globals,
    TopOfMain,
    Data,
    Initialization,
    Parameters,
    Preliminary,
    Procedure,
    BetweenPhases,
    Report,
    Final,
    Projection,
    Runtime,
    Function,
    Separable,

    /// <summary>A section of ADMB that is not run.</summary>
    Refused,
    Misspelt,
}

/// <summary>The words that open a section or a function, with the synonyms that ADMB's translators take.</summary>
internal static class Headings
{
    public static IReadOnlyDictionary<string, SectionKind> All { get; } = new Dictionary<string, SectionKind>
    {
        ["GLOBALS_SECTION"] = SectionKind.Globals,
        ["TOP_OF_MAIN_SECTION"] = SectionKind.TopOfMain,
        ["DATA_SECTION"] = SectionKind.Data,
        ["INITIALIZATION_SECTION"] = SectionKind.Initialization,
        ["PARAMETER_SECTION"] = SectionKind.Parameters,
        ["PRELIMINARY_CALCS_SECTION"] = SectionKind.Preliminary,
        ["PRELIMINARY_CALCULATIONS_SECTION"] = SectionKind.Preliminary,
        ["PROCEDURE_SECTION"] = SectionKind.Procedure,
        ["BETWEEN_PHASES_SECTION"] = SectionKind.BetweenPhases,
        ["REPORT_SECTION"] = SectionKind.Report,
        ["FINAL_SECTION"] = SectionKind.Final,
        ["PROJECTION_SECTION"] = SectionKind.Projection,
        ["RUNTIME_SECTION"] = SectionKind.Runtime,
        ["FUNCTION"] = SectionKind.Function,
        ["SEPARABLE_FUNCTION"] = SectionKind.Separable,
        ["NORMAL_PRIOR_FUNCTION"] = SectionKind.Function,
        ["QUADRATIC_PENALTY_FUNCTION"] = SectionKind.Function,
        ["QUADPRIOR_FUNCTION"] = SectionKind.Function,
        ["NESTED_FUNCTION"] = SectionKind.Refused,
        ["PRIOR_SECTION"] = SectionKind.Refused,
        ["PRIORS_SECTION"] = SectionKind.Refused,
        ["LIKELIHOOD_SECTION"] = SectionKind.Refused,
        ["LIKELIHOODS_SECTION"] = SectionKind.Refused,
        ["SLAVE_SECTION"] = SectionKind.Refused,
    };

    public static SectionKind KindOf(Token heading) => All.GetValueOrDefault(heading.Text, SectionKind.Misspelt);

    public static bool OpensCalculations(string word) =>
        word is "LOCAL_CALCS" or "LOC_CALCS" or "LOCAL_CALCULATIONS" or "LOC_CALCULATIONS";

    public static bool ClosesCalculations(string word) => word is "END_CALCS" or "END_CALCULATIONS";

    /// <summary>Whether a word that is alone on its line was probably meant as a heading.</summary>
    public static bool Resembles(string word) =>
        word.EndsWith("SECTION", StringComparison.Ordinal)
        || All.ContainsKey(word.ToUpperInvariant())
        || (word.Contains("_SE", StringComparison.Ordinal) && Mismatch(word, Nearest(word)) <= 2);

    public static string Nearest(string word) => All.Keys.MinBy(name => Mismatch(word.ToUpperInvariant(), name))!;

    /// <summary>The length of what is left of the longer word without the start and end that both share.</summary>
    private static int Mismatch(string first, string second)
    {
        int shared = first.AsSpan().CommonPrefixLength(second);
        for (int back = 1; shared < Math.Min(first.Length, second.Length) && first[^back] == second[^back]; back++)
        {
            shared++;
        }

        return Math.Max(first.Length, second.Length) - shared;
    }
}
