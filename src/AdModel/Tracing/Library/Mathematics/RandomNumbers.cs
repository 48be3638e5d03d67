using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing.Library;

/// <summary>Random draws, from a generator or from a bare seed.</summary>
internal static class RandomNumbers
{
    public static void AddTo(BuiltinTable table)
    {
        table.Type("random_number_generator", new ObjectType<RandomGenerator>(call =>
            call.Arguments is [{ Object: RandomGenerator same }] ? same : new(call.Count == 0 ? 1 : call.Integer(0))));
        table.Method("reinitialize", IsGenerator, 1, 1, Reseed);
        table.Method("better_rand", IsGenerator, 0, 0, call => Value.Plain(Generator(call, 0).Uniform()));
        table.Function("randu", 1, call => Value.Plain(Generator(call, 0).Uniform()));
        table.Function("randn", 1, call => Value.Plain(RandomGenerator.Normal(Generator(call, 0).Uniform)));
        table.Function("randpoisson", 2, call => Value.Plain(Generator(call, 1).Poisson(call.Constant(0))));
        table.Function("sgamma", 2, call => Value.Plain(Gamma(call.Constant(0), Generator(call, 1))));
        table.Function("randnegbinomial", 3, call =>
            Value.Plain(NegativeBinomial(call.Constant(0), call.Constant(1), Generator(call, 2))));
        table.Function("rmvlogistic", 3, LogisticComposition);
        AddFills(table);
    }

    private static void AddFills(BuiltinTable table)
    {
        static bool IsArray(Value target) => target.IsArray;

        table.Method("fill_randu", IsArray, 1, 1, call => Fill(call, Generator(call, 1).Uniform, draw => draw()));
        table.Method("fill_randn", IsArray, 1, 1, call =>
            Fill(call, Generator(call, 1).Uniform, RandomGenerator.Normal));
        table.Method("fill_randbi", IsArray, 2, 2, FillBinary);
        table.Method("fill_multinomial", IsArray, 2, 2, FillCategories);
        table.Method("fill_randpoisson", IsArray, 2, 2, call =>
        {
            (double mean, RandomGenerator generator) = (call.Constant(1), Generator(call, 2));
            return Shapes.Fill(call, () => generator.Poisson(mean));
        });
        table.Method("fill_randnegbinomial", IsArray, 3, 3, call =>
        {
            (double mean, double ratio, RandomGenerator generator) =
                (call.Constant(1), call.Constant(2), Generator(call, 3));
            return Shapes.Fill(call, () => NegativeBinomial(mean, ratio, generator));
        });
    }

    private static bool IsGenerator(Value target) => target.Object is RandomGenerator;

    /// <summary>As in C++, a bare seed becomes a generator that lasts for the one call.</summary>
    private static RandomGenerator Generator(Call call, int position)
    {
        if (call.Machine.Projection is not null)
        {
            throw new ModelException(ReplicateMessages.NotInProjection("ADMB's random numbers"));
        }

        if (call[position].IsNumber)
        {
            return new RandomGenerator(call.Integer(position));
        }

        call.Machine.RequireRealBranch();
        return call.Object<RandomGenerator>(position, "a random_number_generator");
    }

    private static Value Reseed(Call call)
    {
        Generator(call, 0).Seed(call.Integer(1));
        return Value.Void;
    }

    private static Value Fill(Call call, Func<double> uniform, Func<Func<double>, double> draw) =>
        Shapes.Fill(call, () => draw(uniform));

    /// <summary>By inversion, so these draws are not the ones that ADMB makes from the same seed.</summary>
    private static double Gamma(double shape, RandomGenerator generator) =>
        IncompleteIntegrals.GammaQuantile(generator.Uniform(), shape);

    private static double NegativeBinomial(double mean, double ratio, RandomGenerator generator) =>
        generator.Poisson((ratio - 1) * Gamma(mean / (ratio - 1), generator));

    private static Value FillBinary(Call call)
    {
        int source = IsGenerator(call[2]) ? 2 : 1;
        double chance = call.Constant(3 - source);
        return Fill(call, Generator(call, source).Uniform, uniform => uniform() <= chance ? 1 : 0);
    }

    private static Value FillCategories(Call call)
    {
        (ArrayValue shares, Machine machine, double total) = (Compositions.Shares(call.Vector(2)), call.Machine, 0);
        double[] edges = [.. shares.Flatten().SkipLast(1).Select(share => total += machine.Fix(share, "a chance"))];
        Func<double> source =
            call[1].IsNumber ? new ShuffledGenerator(call.Integer(1)).Uniform : Generator(call, 1).Uniform;
        return Fill(call, source, uniform =>
        {
            double drawn = uniform();
            return shares.First + edges.Count(edge => drawn > edge);
        });
    }

    private static Value LogisticComposition(Call call)
    {
        (Scalar sd, var generator) = (call.Number(1), new RandomGenerator(call.Integer(2)));
        return Compositions.Shares(Elementwise.Map(
            call.Vector(0), NumberType.Plain, p => p * ScalarMath.Exp(sd * RandomGenerator.Normal(generator.Uniform))));
    }
}
