namespace AdModel.Tracing.Library;

/// <summary>The names through which a model writes: streams, their methods and their manipulators.</summary>
internal static class OutputFunctions
{
    private const int AppendMode = 1;
    private const int MostDigits = 1000;

    public static void AddTo(BuiltinTable table)
    {
        table.Type("ofstream ostream", new ObjectType<OutputStream>(call => Open(call, new OutputStream(), 0)));
        table.Type("uostream", new ObjectType<OutputStream>(call => Open(call, new BinaryOutputStream(), 0)));
        table.Type(
            "stringstream ostringstream istringstream",
            new ObjectType<TextStream>(call => new TextStream(call.Count == 0 ? "" : call.Text(0))));
        table.Variable("cout", machine => machine.State<Consoles>().Output(machine));
        table.Variable("cerr clog", machine => machine.State<Consoles>().Errors(machine));
        AddMethods(table);
        AddManipulators(table);
        AddFlags(table);
    }

    private static void AddMethods(BuiltinTable table)
    {
        static bool IsStream(Value target) => target.Object is OutputStream;

        table.Method("open", IsStream, 1, 2, call => Open(call, StreamOf(call), 1));
        table.Method("close", IsStream, 0, 0, call => Change(call, stream => stream.Sink = null));
        table.Method("flush clear", IsStream, 0, 0, call => call[0]);
        table.Method("is_open", IsStream, 0, 0, call => Value.Boolean(StreamOf(call).Sink is not null));
        table.Method("good", IsStream, 0, 0, call => Value.Boolean(StreamOf(call).IsTrue));
        table.Method("fail bad", IsStream, 0, 0, call => Value.Boolean(!StreamOf(call).IsTrue));
        table.Method("precision", IsStream, 0, 0, call => Value.Integer(StreamOf(call).Format.Precision));
        table.Method("precision", IsStream, 1, 1, call => Reformat(call, Precision(call.Integer(1))));
        table.Method("width", IsStream, 1, 1, call => Reformat(call, Width(call.Integer(1))));
        table.Method("setf", IsStream, 1, 2, call => Reformat(call, Flag(Flags(call, 1), Flags(call, 2))));
        table.Method("unsetf", IsStream, 1, 1, call => Reformat(call, Flag(default, Flags(call, 1))));
        table.Method("str", target => target.Object is TextStream, 0, 1, call =>
        {
            var stream = (TextStream)StreamOf(call);
            string? content = call.Count == 2 ? call.Text(1) : null;
            return content is null ? new TextValue(stream.Content) : Change(call, _ => stream.Reset(content));
        });
    }

    private static void AddManipulators(BuiltinTable table)
    {
        table.Constant("endl", new Manipulator(format => format, "\n"));
        table.Constant("flush ends", new Manipulator(format => format));
        table.Function("setw", 1, call => Width(call.Integer(0)));
        table.Function("setprecision", 1, call => Precision(call.Integer(0)));
        table.Function("setiosflags", 1, call => Flag(Flags(call, 0), default));
        table.Function("resetiosflags", 1, call => Flag(default, Flags(call, 0)));
        table.Function("setfill", 1, call =>
        {
            char fill = (char)call.Integer(0);
            return new Manipulator(format => format with { Fill = fill });
        });
        table.Constant("defaultfloat", Flag(default, FormatFlags.Notation));
        table.Constant("noshowpoint", Flag(default, FormatFlags.ShowPoint));
    }

    private static void AddFlags(BuiltinTable table)
    {
        (string Name, FormatFlags Flag, FormatFlags Field)[] flags =
        [
            ("fixed", FormatFlags.Fixed, FormatFlags.Notation),
            ("scientific", FormatFlags.Scientific, FormatFlags.Notation),
            ("left", FormatFlags.Left, FormatFlags.Adjustment),
            ("right", FormatFlags.Right, FormatFlags.Adjustment),
            ("showpoint", FormatFlags.ShowPoint, default),
            ("showpos", FormatFlags.ShowPositive, default),
        ];
        foreach ((string name, FormatFlags flag, FormatFlags field) in flags)
        {
            table.Constant(name, Flag(flag, field));
            table.Function("set" + name, 0, _ => Flag(flag, field));
            AddConstant(name, (int)flag);
        }

        AddConstant("floatfield", (int)FormatFlags.Notation);
        AddConstant("adjustfield", (int)FormatFlags.Adjustment);
        foreach ((int bit, string mode) in "app ate binary in out trunc".Split(' ').Index())
        {
            AddConstant(mode, AppendMode << bit);
        }

        void AddConstant(string name, int value) =>
            table.Constant($"ios::{name} ios_base::{name} ofstream::{name} ifstream::{name}", Value.Integer(value));
    }

    private static OutputStream StreamOf(Call call) => (OutputStream)call[0].Object!;

    private static FormatFlags Flags(Call call, int position) =>
        position < call.Count ? (FormatFlags)call.Integer(position) : default;

    private static Manipulator Flag(FormatFlags flags, FormatFlags field) => new(format => format.Set(flags, field));

    private static Manipulator Width(int width) =>
        new(format => format with { Width = Math.Clamp(width, 0, MostDigits) });

    private static Manipulator Precision(int digits) =>
        new(format => format with { Precision = digits < 0 ? 6 : Math.Min(digits, MostDigits) });

    private static Value Reformat(Call call, Manipulator manipulator) =>
        Change(call, stream => stream.Format = manipulator.Apply(stream.Format));

    /// <summary>Gives the precision from before, as <c>precision</c> does.</summary>
    private static Value Change(Call call, Action<OutputStream> change)
    {
        int before = StreamOf(call).Format.Precision;
        if (StreamOf(call).TakesEffect(call.Machine))
        {
            change(StreamOf(call));
        }

        return Value.Integer(before);
    }

    private static OutputStream Open(Call call, OutputStream stream, int name)
    {
        if (call.Arguments is [{ Object: OutputStream same }] && name == 0)
        {
            return same;
        }

        if (call.Count > name && stream.TakesEffect(call.Machine))
        {
            stream.Open(
                call.Machine, call.Text(name), call.Count > name + 1 && (call.Integer(name + 1) & AppendMode) != 0);
        }

        return stream;
    }

    private sealed class Consoles
    {
        private OutputStream? _output;
        private OutputStream? _errors;

        public OutputStream Output(Machine machine) => _output ??= new() { Sink = machine.Settings.Console.Write };

        public OutputStream Errors(Machine machine) => _errors ??= new() { Sink = machine.Settings.Errors.Write };
    }
}
