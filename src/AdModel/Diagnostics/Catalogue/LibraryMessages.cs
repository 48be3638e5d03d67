using static AdModel.Diagnostics.Phrases;

namespace AdModel.Diagnostics;

/// <summary>Mistakes in the use of built-in functions and distributions. The interpreter adds the position.</summary>
internal static class LibraryMessages
{
    public static Diagnostic Outside(string distribution, string role, string domain, double found) => Error(
        "outside-domain",
        $"the {role} of {distribution} must be {domain}, but is {Show(found)}",
        "check the data behind it, and the order of the distribution's parameters");

    public static Diagnostic OutsideRange(string distribution, double found, double lower, double upper) =>
        Outside(distribution, "subject", $"from {Show(lower)} to {Show(upper)}", found);

    public static Diagnostic WrongTotal(string distribution, double found, double wanted) => Error(
        "outside-domain",
        $"the subject of {distribution} must sum to {Show(wanted)}, but sums to {Show(found)}",
        "scale it, as in x / sum(x)");

    public static Diagnostic Singular(string function) =>
        Error("singular-matrix", $"'{function}' was given a singular matrix", "look for a row that is zero or repeats");

    public static Diagnostic NotPositiveDefinite(int row) => Error(
        "not-positive-definite",
        $"the matrix is not positive definite, as row {Show(row)} shows",
        "check that its diagonal is positive and that its correlations are consistent");

    public static Diagnostic BothTriangles() => Error(
        "wrong-argument", "'sparse_symmetric' was given an entry and its mirror image", "list each pair once");

    public static Diagnostic BadFormat(string format) => Error(
        "wrong-argument", $"the format \"{format}\" does not fit its arguments", "give one argument for each %");

    private static Diagnostic Error(string code, string message, string help) =>
        Diagnostic.Error(code, default, message, help);
}
