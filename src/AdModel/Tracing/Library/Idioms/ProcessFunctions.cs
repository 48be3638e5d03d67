using System.Globalization;
using System.Text;

namespace AdModel.Tracing.Library;

/// <summary>What a template can ask of the program that runs it: its arguments, the time, and to stop.</summary>
internal static class ProcessFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        table.Variable("argc ad_comm::argc", machine => Value.Integer(machine.Settings.Arguments.Count + 1));
        table.Variable("argv ad_comm::argv", machine => new TextList(
            0, machine.Settings.Arguments.Prepend(machine.Settings.ModelName).Select(text => new TextValue(text))));
        table.Variable(
            "adprogram_name ad_comm::adprogram_name", machine => new TextValue(machine.Settings.ModelName, first: 1));
        table.Function("option_match", 3, 4, MatchOption);
        table.Function("exit ad_exit", 1, call => throw new ModelExitException(call.Integer(0)));
        table.Function("assert", 1, call =>
            call.Machine.Fix(call.Number(0), "an assertion") != 0 ? Value.Void : throw call.Wrong(0, "true"));
        table.Function("abort", 0, _ => throw new ModelExitException(1));
        table.Constant("NULL nullptr EXIT_SUCCESS", Value.Integer(0));
        table.Constant("EXIT_FAILURE", Value.Integer(1));
        AddTime(table);
        AddFiles(table);
        AddMemorySettings(table);
        AddRefusals(table);
    }

    private static void AddTime(BuiltinTable table)
    {
        table.Function("time", 1, call =>
        {
            var now = Value.Integer(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
            if (call[0].Kind == ValueKind.Place)
            {
                call.Set(0, now);
            }

            return now;
        });
        table.Function("difftime", 2, call => Value.Plain(call.Number(0) - call.Number(1)));
        table.Function("ctime", 1, call =>
        {
            DateTime time = DateTime.UnixEpoch.AddSeconds(Math.Clamp(call.Constant(0), 0, 1e11)).ToLocalTime();
            return new TextValue(
                string.Create(CultureInfo.InvariantCulture, $"{time:ddd MMM} {time.Day,2} {time:HH:mm:ss yyyy}\n"));
        });
        table.Function("clock", 0, _ => Value.Integer(Math.Floor(Environment.CpuUsage.TotalTime.TotalMicroseconds)));
        table.Constant("CLOCKS_PER_SEC", Value.Integer(1_000_000));
    }

    private static void AddFiles(BuiltinTable table)
    {
        table.Function("get_reportfile_name initial_params::get_reportfile_name", 0, call =>
            new TextValue(call.Machine.Phase.ReportExtension, first: 1));
        table.Function("save_gradients", 1, SaveGradients);
        table.Function("remove", 1, call =>
        {
            if (!call.Machine.IsSilent)
            {
                call.Machine.Settings.Files.Remove(call.Text(0));
            }

            return Value.Integer(0);
        });
    }

    /// <summary>These size and manage the buffers of ADMB's derivative tape, which has no counterpart here.</summary>
    private static void AddMemorySettings(BuiltinTable table)
    {
        const string Settings =
            "CMPDIF_BUFFER_SIZE GRADSTACK_BUFFER_SIZE GRADSTACK_BUFFER_BYTES MAX_NVAR_OFFSET MAX_DLINKS "
            + "NUM_DEPENDENT_VARIABLES ARRAY_MEMBLOCK_SIZE NUM_RETURN_ARRAYS RETURN_ARRAYS_SIZE USE_FOR_HESSIAN "
            + "NO_DERIVATIVES YES_DERIVATIVES YES_SAVE_VARIABLES_VALUES NO_SAVE_VARIABLES_VALUES";
        table.Function(
            string.Join(' ', Settings.Split(' ').Select(name => "gradient_structure::set_" + name)), 0, 1, Nothing);
        table.Function("RETURN_ARRAYS_INCREMENT RETURN_ARRAYS_DECREMENT ad_begin_funnel", 0, Nothing);
        table.Variable("arrmblsize gradient_structure::Hybrid_bounded_flag", _ => Value.Variable(NumberType.Integer));

        static Value Nothing(Call call) => Value.Void;
    }

    private static void AddRefusals(BuiltinTable table)
    {
        const string Internals = "xinit restore_all_values copy_all_values set_active_random_effects reset";
        table.Refuse("system popen", "a model never runs other programs; run them from the script that calls admodel");
        table.Refuse("cin scanf", "a model cannot ask for input; put the value in the data, or give it with --set");
        table.Refuse(
            string.Join(' ', Internals.Split(' ').Select(name => "initial_params::" + name))
                + " get_monte_carlo_value set_covariance_matrix get_hessian get_hessian_inverse get_ln_det_value",
            "this reaches into ADMB's optimiser; the result files hold the estimates, the Hessian and the covariance");
        table.Refuse(
            "save_identifier_string verify_identifier_string restore_prevariable_position restore_dvar_vector_position",
            "hand-written adjoint code is not needed: write the function plainly, and it is differentiated");
    }

    /// <summary>
    /// The option's place in <c>argv</c>, or -1. A fourth argument receives the number of its values.
    /// </summary>
    private static Value MatchOption(Call call)
    {
        (IReadOnlyList<string> arguments, string option) = (call.Machine.Settings.Arguments, call.Text(2));
        call.Machine.OptionsAskedFor.Add(option);
        int found = arguments.ToList().IndexOf(option);
        if (call.Count == 4)
        {
            int values = found < 0 ? 0 : arguments.Skip(found + 1).TakeWhile(text => !text.StartsWith('-')).Count();
            call.Set(3, Value.Integer(values));
        }

        return Value.Integer(found < 0 ? -1 : found + 1);
    }

    private static Value SaveGradients(Call call)
    {
        PhaseState phase = call.Machine.Phase;
        var text = new StringBuilder("ParName\tValue\tGradient\n");
        foreach ((ParameterCell cell, Autodiff.Scalar slope) in call.Machine.Parameters.EstimatedIn(phase.Current)
            .Where(cell => !cell.Block.IsRandom).Zip(call.Vector(0).Flatten()))
        {
            text.Append(CultureInfo.InvariantCulture, $"{cell.Label}\t{cell.Number.Value:G6}\t{slope.Value:G6}\n");
        }

        string suffix = phase.Current < phase.Last ? phase.Current.ToString(CultureInfo.InvariantCulture) : "dat";
        if (!call.Machine.IsSilent)
        {
            MemoryStream file = call.Machine.Settings.Files.OpenWrite("gradient." + suffix, append: false);
            file.Write(Encoding.UTF8.GetBytes(text.ToString()));
        }

        return Value.Void;
    }
}
