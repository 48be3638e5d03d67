using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing.Library;

/// <summary>A built-in function or method.</summary>
internal delegate Value Builtin(Call call);

/// <summary>
/// The arguments of one call of a built-in; a method's target is argument 0. An argument that can be assigned to
/// arrives as a place, so that a function can give results through it with <see cref="Set"/>.
/// </summary>
internal readonly ref struct Call(Machine machine, string name, ReadOnlySpan<Value> arguments)
{
    public Machine Machine { get; } = machine;

    public string Name { get; } = name;

    public ReadOnlySpan<Value> Arguments { get; } = arguments;

    public int Count => Arguments.Length;

    /// <summary>The type of a real result: differentiable if any argument is, else plain.</summary>
    public NumberType RealType => Value.Promote(NumberType.Plain, WidestType);

    public NumberType WidestType
    {
        get
        {
            NumberType type = NumberType.Integer;
            foreach (Value argument in Arguments)
            {
                type = Value.Promote(type, argument.Type);
            }

            return type;
        }
    }

    public Value this[int position] => Arguments[position];

    public Scalar Number(int position) =>
        this[position].IsNumber ? this[position].Number : throw Wrong(position, "a number");

    /// <summary>The argument as a plain number; if it depends on parameters, the graph is guarded.</summary>
    public double Constant(int position) => Machine.Fix(Number(position), $"an argument of {Name}");

    public int Integer(int position) => Machine.Integer(Value.Plain(Number(position)), "a whole-number argument");

    public ArrayValue Array(int position) =>
        this[position].IsArray ? this[position].Array : throw Wrong(position, "an array");

    public ArrayValue Vector(int position) =>
        this[position].Rank == 1 ? this[position].Array : throw Wrong(position, "a vector");

    public ArrayValue Matrix(int position) =>
        this[position].Rank == 2 ? this[position].Array : throw Wrong(position, "a matrix");

    public Value Numeric(int position) =>
        this[position].Rank >= 0 ? this[position] : throw Wrong(position, "a number or an array");

    public ArrayValue SquareMatrix(int position) =>
        Matrix(position) is var matrix && matrix.Vectors().All(row => row.Length == matrix.Length)
            ? matrix
            : throw Wrong(position, "a square matrix");

    public ArrayValue SymmetricMatrix(int position, int order)
    {
        ArrayValue matrix = SquareMatrix(position);
        bool isSymmetric = Enumerable.Range(0, matrix.Length).All(i => Enumerable.Range(0, i).All(j =>
            !(Math.Abs(At(i, j) - At(j, i)) > 1e-8 * Math.Sqrt(Math.Abs(At(i, i) * At(j, j))))));
        return isSymmetric && matrix.Length == order
            ? matrix
            : throw Wrong(position, "a symmetric matrix with a row for each element of the subject");

        double At(int i, int j) => matrix.Rows[i].Numbers[j].Value;
    }

    public string Text(int position) => this[position].Object?.AsText() ?? throw Wrong(position, "text");

    public T Object<T>(int position, string description)
        where T : ObjectValue => this[position].Object as T ?? throw Wrong(position, description);

    public Value Real(Scalar result) => new(result, RealType);

    public void Set(int position, Value result) => Assignment.Assign(Machine, this[position], result);

    public ModelException Wrong(int position, string expected) =>
        new(RunMessages.WrongArgument(Name, position + 1, expected, this[position].Describe()));
}
