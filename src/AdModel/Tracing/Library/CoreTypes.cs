using System.Globalization;

namespace AdModel.Tracing.Library;

/// <summary>The types of numbers and arrays, under our names and ADMB's.</summary>
internal static class CoreTypes
{
    public static void AddTo(BuiltinTable table)
    {
        const NumberType Variable = NumberType.Differentiable;
        table.Type("auto", new InferredType());
        table.Type("char", new ScalarType(NumberType.Character));
        table.Type("int long short unsigned size_t streampos streamsize data_int", new ScalarType(NumberType.Integer));
        table.Type("bool", new TruthType());
        table.Type("double float data_number", new ScalarType(NumberType.Plain));
        table.Type(
            "number dvariable funnel_dvariable df1b2variable named_dvariable param_init_number "
                + "param_init_bounded_number param_stddev_number",
            new ScalarType(Variable));
        table.Type("prevariable", new ScalarType(Variable, isAlias: true));
        table.Type("vector", new ArrayType(Variable, 1, sharesStorage: false));
        table.Type("matrix", new ArrayType(Variable, 2, sharesStorage: false));
        table.Type("ivector lvector data_ivector named_ivector", new ArrayType(NumberType.Integer, 1));
        table.Type("imatrix lmatrix data_imatrix named_imatrix", new ArrayType(NumberType.Integer, 2));
        table.Type("dvector independent_variables data_vector named_dvector", new ArrayType(NumberType.Plain, 1));
        table.Type("dmatrix data_matrix named_dmatrix", new ArrayType(NumberType.Plain, 2));
        table.Type(
            "dvar_vector df1b2vector named_dvar_vector param_init_vector param_init_bounded_vector "
                + "param_init_bounded_dev_vector "
                + "param_init_number_vector param_init_bounded_number_vector param_stddev_vector",
            new ArrayType(Variable, 1));
        table.Type(
            "dvar_matrix df1b2matrix named_dvar_matrix param_init_matrix param_init_bounded_matrix "
                + "param_init_vector_vector "
                + "param_init_bounded_vector_vector param_stddev_matrix",
            new ArrayType(Variable, 2));
        for (int rank = 3; rank <= 7; rank++)
        {
            string digit = rank.ToString(CultureInfo.InvariantCulture);
            table.Type($"i{digit}_array data_{digit}iarray", new ArrayType(NumberType.Integer, rank));
            table.Type($"d{digit}_array data_{digit}array", new ArrayType(NumberType.Plain, rank));
            table.Type($"dvar{digit}_array df1b2_{digit}array", new ArrayType(Variable, rank));
        }
    }

    /// <summary><c>bool</c>: any number but zero becomes 1.</summary>
    private sealed class TruthType : ModelType
    {
        public override Value Construct(Machine machine, ReadOnlySpan<Value> arguments) => Value.Variable(
            NumberType.Integer, arguments.IsEmpty ? 0 : Autodiff.ScalarMath.NotEqual(Condition.Of(arguments[0]), 0));

        public override int? Distance(Value value) => value.IsNumber ? value.IsWhole ? 0 : 2 : null;
    }
}
