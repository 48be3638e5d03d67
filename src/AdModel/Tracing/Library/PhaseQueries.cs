using AdModel.Diagnostics;

namespace AdModel.Tracing.Library;

/// <summary>What a model can ask or tell about the fit and its own parameters.</summary>
internal static class PhaseQueries
{
    public static void AddTo(BuiltinTable table)
    {
        AddQuery(table, "current_phase", phase => phase.Current);
        AddQuery(table, "sd_phase", phase =>
        {
            phase.MindsStandardErrorStep = true;
            return phase.IsStandardErrorStep ? 1 : 0;
        });
        AddQuery(table, "mc_phase", phase => phase.IsSampling ? 1 : 0);
        AddQuery(table, "mceval_phase", phase => phase.IsEvaluatingDraws ? 1 : 0);
        table.Function("last_phase", 0, call => Value.Boolean(call.Machine.Phase.Current >= call.Machine.Phase.Last));
        table.Function("active", 1, call => Value.Boolean(BlockOf(call).IsActiveIn(call.Machine.Phase.Activated)));
        table.Function("withinbound", 3, call =>
            Value.Boolean(call.Integer(0) <= call.Integer(1) && call.Integer(1) <= call.Integer(2)));
        table.Function("initial_params::nvarcalc", 0, call => Value.Integer(
            call.Machine.Parameters.EstimatedIn(call.Machine.Phase.Current).Count(cell => !cell.Block.IsRandom)));
        table.Function("stddev_params::num_stddev_calc", 0, call => Value.Integer(
            call.Machine.Parameters.Derived.Sum(quantity => quantity.Cells.Count())));
        table.Variable("initial_params::max_number_phases", machine => Value.Integer(machine.Phase.Last));
        table.Variable("objective_function_value::gmax", machine => Value.Plain(machine.Phase.MaxGradient));
        table.Variable("objective_function_value::pobjfun", machine => machine.Likelihood.Objective);
        table.Variable("ifn function_minimizer::ifn", machine => Value.Integer(machine.Phase.Evaluations));
        table.Constant("quit_flag ihflag iexit", Value.Integer(0));
        table.Function("add_term", 2, AddTerm);
        table.Function("set_multinomial_weights", 1, call =>
        {
            Machine machine = call.Machine;
            machine.RandomEffects.CallWeights =
                [.. call.Vector(0).Flatten().Select(weight => machine.Fix(weight, "a weight"))];
            return Value.Void;
        });
        AddParameterMethods(table);
    }

    private static void AddQuery(BuiltinTable table, string name, Func<PhaseState, int> read)
    {
        table.Function(name, 0, call => Value.Integer(read(call.Machine.Phase)));
        table.Variable("initial_params::" + name, machine => Value.Integer(read(machine.Phase)));
    }

    private static void AddParameterMethods(BuiltinTable table)
    {
        static bool IsVariable(Value target) => target.Kind is ValueKind.Place or ValueKind.Array;

        table.Method("get_phase_start", IsVariable, 0, 0, call => Value.Integer(BlockOf(call).Phase));
        table.Method("get_minb", IsVariable, 0, 0, call => Value.Plain(BlockOf(call).Lower));
        table.Method("get_maxb", IsVariable, 0, 0, call => Value.Plain(BlockOf(call).Upper));
        table.Method("label get_name", IsVariable, 0, 0, call => new TextValue(NameOf(call)));
        table.Method("set_phase_start", IsVariable, 1, 1, SetPhase);
        table.Method("set_initial_value", IsVariable, 1, 1, call =>
        {
            call.Machine.Parameters.KeepInitialValue(call[0], call[1]);
            return Value.Void;
        });

        // These tune ADMB's search and its profiles. Ours find their own scales and steps.
        table.Method("set_scalefactor set_stepnumber set_stepsize", IsVariable, 1, 1, _ => Value.Void);
    }

    /// <summary>Adds to the objective under a label, as a <c>~</c> statement does.</summary>
    private static Value AddTerm(Call call)
    {
        call.Machine.Likelihood.Add(call.Machine, call.Text(0), call.Number(1));
        return Value.Void;
    }

    private static Value SetPhase(Call call)
    {
        if (call.Machine.Phase.Activated >= 0)
        {
            throw new ModelException(ParameterMessages.PhaseChangedDuringFit());
        }

        BlockOf(call).Phase = call.Integer(1);
        return Value.Void;
    }

    private static string NameOf(Call call) =>
        call.Machine.Parameters.FindDerived(call[0])?.Member.Name ?? BlockOf(call).Label;

    private static ParameterBlock BlockOf(Call call) =>
        call.Machine.Parameters.FindBlock(call[0]) ?? throw call.Wrong(0, "an estimated parameter, by its own name");
}
