using System.Globalization;

namespace AdModel.Tracing;

internal enum Role
{
    /// <summary>Read from the data file or a table.</summary>
    ReadData,

    /// <summary>Given in the declaration or computed by the model.</summary>
    Computed,
    Parameter,
    RandomEffect,

    /// <summary><c>sdreport_</c>: reported with a standard error.</summary>
    Derived,

    /// <summary><c>likeprof_number</c>: derived, and profiled on request.</summary>
    Profiled,

    /// <summary><c>projected_</c>: computed in PROJECTION_SECTION, for each replicate or draw.</summary>
    Projected,
    Objective,

    /// <summary><c>normal_prior</c> and its kin: a matrix that gives some random effects their density.</summary>
    Prior,
}

internal enum Content
{
    Numbers,
    Word,
    Line,
    Words,
    Table,
}

/// <summary>What a keyword of DATA_SECTION or PARAMETER_SECTION declares.</summary>
/// <param name="Rank">The number of dimensions, those of a group included.</param>
internal sealed record DeclarationKind(Role Role, NumberType Type, int Rank, Content Content = Content.Numbers)
{
    private static readonly Dictionary<string, DeclarationKind> DataKinds = ListDataKinds();
    private static readonly Dictionary<string, DeclarationKind> ParameterKinds = ListParameterKinds();

    /// <summary>
    /// For <c>init_number_vector</c> and its kin, the leading dimensions whose items each have their own bounds and
    /// phase.
    /// </summary>
    public int GroupRank { get; init; }

    public bool IsBounded { get; init; }

    /// <summary>True for a dev vector, whose elements sum to zero.</summary>
    public bool IsDeviations { get; init; }

    public bool IsEstimated => Role is Role.Parameter or Role.RandomEffect;

    public bool IsData { get; private init; }

    /// <summary>The arguments that the keyword takes, as a help line shows them.</summary>
    public string Form
    {
        get
        {
            string[] arguments =
            [
                .. Content == Content.Table ? ["\"file.csv\""]
                    : Role == Role.Prior ? ["random effects"]
                    : Enumerable.Repeat("first, last", Rank),
                .. IsBounded ? ["lower bound, upper bound"] : Array.Empty<string>(),
            ];
            string list = string.Join(", ", arguments)
                + (IsEstimated ? arguments.Length > 0 ? "[, phase]" : "[phase]" : "");
            return list.Length == 0 ? "name" : $"name({list})";
        }
    }

    public static DeclarationKind? Find(string keyword, bool isData) =>
        (isData ? DataKinds : ParameterKinds).GetValueOrDefault(keyword);

    public static IEnumerable<string> Keywords(bool isData) => (isData ? DataKinds : ParameterKinds).Keys;

    public bool Takes(int count, bool hasValue)
    {
        int required = (2 * Rank) + (IsBounded ? 2 : 0);
        return Role switch
        {
            Role.Prior => count == 1 && !hasValue,
            Role.Objective => count == 0 && !hasValue,
            Role.ReadData when Content == Content.Table => count <= 2 && !hasValue,
            Role.ReadData => !hasValue
                && (
                    count == required || (Rank == 1 && count == 1)
                        || (count % 2 == 0 && count < required && count > 0)),
            _ when IsEstimated => count == required || count == required + 1
                || (count == 1 && IsBounded && Rank == GroupRank) || (count == 0 && hasValue && !IsBounded),
            _ => count <= required && (count % 2 == 0 || (Rank == 1 && count == 1)),
        };
    }

    private static IEnumerable<(string Name, int Rank)> Shapes(int highest) =>
        "number vector matrix".Split(' ')
            .Concat(Enumerable.Range(3, 5).Select(rank => rank.ToString(CultureInfo.InvariantCulture) + "darray"))
            .Select((name, rank) => (name, rank))
            .Take(highest + 1);

    private static Dictionary<string, DeclarationKind> ListDataKinds()
    {
        Dictionary<string, DeclarationKind> kinds = [];
        foreach ((string prefix, Role role) in new[] { ("", Role.Computed), ("init_", Role.ReadData) })
        {
            foreach ((string name, int rank) in Shapes(7))
            {
                string whole = rank == 0 ? "int" : rank <= 2 ? "i" + name : name.Replace('d', 'i');
                kinds[prefix + name] = new(role, NumberType.Plain, rank) { IsData = true };
                kinds[prefix + whole] = new(role, NumberType.Integer, rank) { IsData = true };
            }

            kinds[prefix + "adstring"] = new(role, NumberType.Character, 0, Content.Word) { IsData = true };
            kinds[prefix + "line_adstring"] = new(role, NumberType.Character, 0, Content.Line) { IsData = true };
            kinds[prefix + "adstring_array"] = new(role, NumberType.Character, 1, Content.Words) { IsData = true };
        }

        kinds["init_table"] = new(Role.ReadData, NumberType.Plain, 0, Content.Table) { IsData = true };
        return kinds;
    }

    private static Dictionary<string, DeclarationKind> ListParameterKinds()
    {
        const NumberType Type = NumberType.Differentiable;
        Dictionary<string, DeclarationKind> kinds = new()
        {
            ["objective_function_value"] = new(Role.Objective, Type, 0),
            ["likeprof_number"] = new(Role.Profiled, Type, 0),
            ["init_bounded_dev_vector"] = new(Role.Parameter, Type, 1) { IsBounded = true, IsDeviations = true },
        };
        const string Priors =
            "normal_prior gaussian_prior quadratic_prior quadratic_penalty constant_quadratic_penalty";
        Array.ForEach(Priors.Split(' '), keyword => kinds[keyword] = new(Role.Prior, Type, 2));
        foreach ((string name, int rank) in Shapes(7))
        {
            kinds[name] = new(Role.Computed, Type, rank);
            kinds["sdreport_" + name] = new(Role.Derived, Type, rank);
            kinds["projected_" + name] = new(Role.Projected, Type, rank);
            foreach ((string bounded, bool isBounded) in new[] { ("", false), ("bounded_", true) })
            {
                var parameter = new DeclarationKind(Role.Parameter, Type, rank) { IsBounded = isBounded };
                kinds[$"init_{bounded}{name}"] = parameter;
                if (rank > 0)
                {
                    kinds[$"random_effects_{bounded}{name}"] = parameter with { Role = Role.RandomEffect };
                }

                if (rank <= 2)
                {
                    kinds[$"init_{bounded}{name}_vector"] = parameter with { Rank = rank + 1, GroupRank = 1 };
                    kinds[$"init_{bounded}{name}_matrix"] = parameter with { Rank = rank + 2, GroupRank = 2 };
                }
            }
        }

        return kinds;
    }
}
