using AdModel.Data;

namespace AdModel.Tracing.Library;

/// <summary>The types of text, and ADMB's and C's functions on it.</summary>
internal static class TextFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        table.Type(
            "adstring line_adstring", new ObjectType<TextValue>(call => new TextValue(Contents(call), first: 1)));
        table.Type("string char*", new ObjectType<TextValue>(call => new TextValue(Contents(call))));
        table.Function("length strlen", 1, call => Value.Integer(call.Text(0).Length));
        table.Function("strcmp", 2, call =>
            Value.Integer(Math.Sign(string.CompareOrdinal(call.Text(0), call.Text(1)))));
        table.Function("strcpy", 2, call => Replace(call, 0, call.Text(1)));
        table.Function("strcat", 2, call => Replace(call, 0, call.Text(0) + call.Text(1)));

        // ADMB's copy of the argument shares its storage, so the argument changes too.
        table.Function("to_lower", 1, call => Replace(call, 0, call.Text(0).ToLowerInvariant()));
        table.Function("to_upper", 1, call => Replace(call, 0, call.Text(0).ToUpperInvariant()));
        table.Function("pos", 2, call =>
            Value.Integer(call.Text(1).IndexOf(call.Text(0), StringComparison.Ordinal) + 1));
        AddConversions(table);
        AddMethods(table);
    }

    private static void AddConversions(BuiltinTable table)
    {
        table.Function("atoi atol stoi", 1, call =>
        {
            NumberText.ReadIntegerPrefix(call.Text(0).Trim(), out double value);
            return Value.Integer(value);
        });
        table.Function("atof stod", 1, call =>
        {
            NumberText.ReadPrefix(call.Text(0).Trim(), out double value);
            return Value.Plain(value);
        });
        table.Function("str to_string", 1, call => new TextValue(Show(call), first: 1));
        table.Function("itoa", 2, 3, call => call.Integer(call.Count - 1) != 10 ? throw call.Wrong(call.Count - 1, "10")
            : call.Count == 2 ? new TextValue(Show(call), first: 1)
            : Replace(call, 1, Show(call)));
        table.Function("sprintf", 2, BuiltinTable.Any, call => Replace(call, 0, Printf.Format(call, 1)));
        table.Function("snprintf", 3, BuiltinTable.Any, call => Replace(call, 0, Printf.Format(call, 2)));
        table.Function("printf ad_printf", 1, BuiltinTable.Any, call =>
        {
            call.Machine.Settings.Console.Write(call.Machine.IsSilent ? "" : Printf.Format(call, 0));
            return Value.Void;
        });
    }

    private static void AddMethods(BuiltinTable table)
    {
        static bool IsText(Value target) => target.Object is TextValue;

        table.Method("size length", IsText, 0, 0, call => Value.Integer(call.Text(0).Length));
        table.Method("empty", IsText, 0, 0, call => Value.Boolean(call.Text(0).Length == 0));
        table.Method("c_str", IsText, 0, 0, call => new TextValue(call.Text(0)));
        table.Method("clear", IsText, 0, 0, call => Replace(call, 0, ""));
        table.Method("append", IsText, 1, 1, call => Replace(call, 0, call.Text(0) + call.Text(1)));
        table.Method("to_lower", IsText, 0, 0, call => Replace(call, 0, call.Text(0).ToLowerInvariant()));
        table.Method("to_upper", IsText, 0, 0, call => Replace(call, 0, call.Text(0).ToUpperInvariant()));
        table.Method("pos", IsText, 1, 1, call =>
            Value.Integer(call.Text(0).IndexOf(call.Text(1), StringComparison.Ordinal) + 1));
        table.Method("substr", IsText, 1, 2, call => new TextValue(
            string.Concat(call.Text(0).Skip(call.Integer(1)).Take(call.Count == 3 ? call.Integer(2) : int.MaxValue))));
    }

    private static string Contents(Call call) => call.Arguments switch
    {
        [] or [{ IsNumber: true, Type: NumberType.Integer, Number.Value: 0 }] => "",
        [var only] => TextValue.TextOf(only) ?? throw call.Wrong(0, "text"),
        _ => throw call.Wrong(1, "left out"),
    };

    private static string Show(Call call) => call[0].IsWhole ? NumberFormat.Format(call.Integer(0), 'f', 0)
        : call.Name == "str" ? NumberFormat.Format(call.Constant(0), 'e', 10).PadLeft(17)
        : NumberFormat.Format(
            call.Name == "itoa" ? call.Integer(0) : call.Constant(0), 'f', call.Name == "itoa" ? 0 : 6);

    private static Value Replace(Call call, int position, string text)
    {
        call.Set(position, new TextValue(text));
        return call[position];
    }
}
