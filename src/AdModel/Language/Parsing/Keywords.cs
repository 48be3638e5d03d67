using AdModel.Language.Scanning;

namespace AdModel.Language.Parsing;

/// <summary>The words that the grammar must know in order to tell declarations from expressions.</summary>
internal static class Keywords
{
    private static readonly HashSet<string> LibraryTypes = ListLibraryTypes();

    public static bool IsIdentifier(Token token) =>
        token.Kind == TokenKind.Name && !IsQualifier(token.Text) && !IsFundamental(token.Text) && token.Text is not (
            "if" or "else" or "for" or "while" or "do" or "switch" or "case" or "default" or "break" or "continue"
            or "return" or "goto" or "try" or "throw" or "new" or "delete" or "sizeof" or "true" or "false" or "and"
            or "or" or "not" or "typedef" or "using" or "namespace" or "template" or "operator");

    public static bool IsQualifier(string word) =>
        word is "const" or "static" or "inline" or "extern" or "volatile" or "register" or "constexpr" or "typename"
            or "struct" or "class" or "union" or "enum";

    public static bool IsFundamental(string word) =>
        word is "int" or "double" or "float" or "char" or "bool" or "void" or "long" or "short" or "unsigned"
            or "signed" or "auto";

    public static bool IsIntegerAlias(string word) =>
        word is "size_t" or "ssize_t" or "ptrdiff_t" or "time_t" or "clock_t" or "AD_LONG_INT" or "int16_t"
            or "int32_t" or "int64_t" or "uint16_t" or "uint32_t" or "uint64_t";

    /// <summary>
    /// Types that are also likely names of variables, so that only their position shows what they are.
    /// </summary>
    public static bool IsTypeOrVariable(string word) => word is "number" or "vector" or "matrix" or "table" or "string";

    public static bool IsLibraryType(string word) => LibraryTypes.Contains(word) || IsIntegerAlias(word);

    private static HashSet<string> ListLibraryTypes()
    {
        HashSet<string> types =
        [
            "dvariable", "prevariable", "dvector", "ivector", "lvector", "dmatrix", "imatrix", "lmatrix",
            "dvar_vector", "dvar_matrix", "independent_variables", "funnel_dvariable", "sdmatrix",
            "banded_symmetric_dmatrix", "banded_symmetric_dvar_matrix", "banded_lower_triangular_dmatrix",
            "df1b2variable", "df1b2vector", "df1b2matrix", "df1b2_init_number", "df1b2_init_vector",
            "funnel_init_df1b2variable", "funnel_init_df1b2vector", "objective_function_value",
            "adstring", "adstring_array", "line_adstring", "random_number_generator", "adtimer",
            "data_int", "data_number", "data_vector", "data_ivector", "data_matrix", "data_imatrix", "data_adstring",
            "named_dvariable", "named_dvector", "named_dmatrix", "named_dvar_vector", "named_dvar_matrix",
            "param_init_number", "param_init_vector", "param_init_matrix", "param_init_bounded_number",
            "param_init_bounded_vector", "param_init_bounded_dev_vector", "param_init_bounded_matrix",
            "param_init_number_vector", "param_init_bounded_number_vector", "param_init_vector_vector",
            "param_init_bounded_vector_vector", "param_stddev_number", "param_stddev_vector",
            "istream", "ostream", "ifstream", "ofstream", "fstream", "cifstream", "uistream", "uostream",
            "stringstream", "istringstream", "ostringstream", "streampos", "FILE",
        ];
        for (char rank = '3'; rank <= '7'; rank++)
        {
            types.UnionWith([$"d{rank}_array", $"i{rank}_array", $"dvar{rank}_array", $"data_{rank}array"]);
        }

        return types;
    }
}
