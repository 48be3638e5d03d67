namespace AdModel.Tests.Inference;

/// <summary>Fits whose answers are known in closed form.</summary>
public class FitTests
{
    private const string Two = "  init_number x\n  init_number y";

    [Fact]
    public void ALineHasItsLeastSquaresErrorsAndCovariance()
    {
        FitResult fit = SmallModel.Of(
            "y ~ normal(a + b * x, 2); at_ten = a + 10 * b;",
            "  init_number a\n  init_number b\n  sdreport_number at_ten",
            "  vector x = {1, 2, 3, 4, 5}\n  vector y = {2, 3, 7, 8, 10}").Fit();

        Assert.True(fit.Trusted);
        Assert.Empty(fit.Warnings);
        Assert.Equal(2.1, fit.Value("b"), 1e-12);
        Assert.Equal(-0.3, fit.Value("a"), 1e-12);
        Assert.Equal(2 / Math.Sqrt(10), fit.Error("b"), 1e-12);
        Assert.Equal(2 * Math.Sqrt((1 / 5.0) + (49 / 10.0)), fit.Error("at_ten"), 1e-12);
        Assert.Equal(-4 * 3 / 10.0, fit.Covariance!.Value.Row(0)[1], 1e-12);
    }

    [Theory]
    [InlineData("1", "1")]
    [InlineData("1e-8", "1e6")]
    [InlineData("1e7", "1e-7")]
    public void RosenbrocksValleyIsFollowedAtAnyScale(string first, string second)
    {
        FitResult fit = SmallModel.Of(
            $"u = x / {first}; v = y / {second}; f = 100 * square(v - u * u) + square(1 - u);",
            $"  init_number x = -1.2 * {first}\n  init_number y = {second}\n  sdreport_number u\n  sdreport_number v")
            .Fit();

        Assert.True(fit.Trusted);
        Assert.Equal(1, fit.Value("u"), 1e-8);
        Assert.Equal(Math.Sqrt(0.5), fit.Error("u"), 1e-7);
    }

    [Fact]
    public void AParameterEndsExactlyOnItsBoundAndIsHeldThere()
    {
        FitResult fit = SmallModel.Of(
            "f = square(x - 3) + 2 * square(y - x);", "  init_bounded_number x(0, 1)\n  init_number y").Fit();

        Assert.True(fit.Trusted);
        Assert.Equal((1, true, null), (fit.Value("x"), fit.Find("x").AtBound, fit.Find("x").StandardError));
        Assert.Equal(0.5, fit.Error("y"), 1e-12);
        Assert.Equal(0, fit.MaxGradient, 1e-10);
    }

    [Fact]
    public void AStartOnASaddleIsLeft()
    {
        FitResult fit = SmallModel.Of("f = square(x) + square(y * y - 1);", Two).Fit();

        Assert.True(fit.Trusted);
        Assert.Equal(1, Math.Abs(fit.Value("y")), 1e-9);
    }

    [Fact]
    public void TheSearchBacksOffFromWhatIsNotFinite() =>
        Assert.Equal(1e-4, SmallModel.Of("f = 1e4 * x - log(x);", "  init_number x = 0.02").Fit().Value("x"), 1e-14);

    [Theory]
    [InlineData("max(x, y)")]
    [InlineData("(x > y ? x : y)")]
    [InlineData("(x + y + fabs(x - y)) / 2")]
    public void AnOptimumOnACornerIsRecognised(string larger)
    {
        FitResult fit = SmallModel.Of($"f = 4 * {larger} + square(x - 2) + square(y - 3);", Two).Fit();

        Assert.True(fit.Converged);
        Assert.Equal(1.5, fit.Value("x"), 1e-7);
        Assert.Equal(1.5, fit.Value("y"), 1e-7);
        Assert.Equal(["on-corner"], fit.WarningCodes());
    }

    [Theory]
    [InlineData("f = exp(-x) + square(y);")]
    [InlineData("f = x + square(y);")]
    [InlineData("f = square(y) + (x < 1 ? -x : 5);")]
    public void WithoutAMinimumThereIsNoClaimOfConvergence(string procedure) =>
        Assert.False(SmallModel.Of(procedure, Two).Fit().Converged);

    [Theory]
    [InlineData("if (x < 1) f = square(x - 2) + 3; else f = square(x - 4) / 2.25;", 4)]
    [InlineData("number s = x; while (s > 1) { s -= 1; f -= 1; } f += square(x - 2.5) + floor(x);", 2.5)]
    [InlineData("vector k = {5, 5, 3.25, 3.25, 3.25, 3.25}; f = square(x - 3.25) * k(int(fabs(x)) % 6 + 1);", 3.25)]
    [InlineData("f = square(x - 2) + (x > 1 ? 0 * sqrt(x - 1) + square(log(x - 1)) : 50);", 2)]
    public void BranchesLoopsAndIndicesFollowTheParameters(string procedure, double expected)
    {
        FitResult fit = SmallModel.Of(procedure, "  init_number x = 0.5").Fit();

        Assert.True(fit.Converged);
        Assert.Equal(expected, fit.Value("x"), 1e-8);
    }

    [Fact]
    public void ARootHasExactFirstAndSecondDerivatives()
    {
        // The root is the cube root of x, so the objective is (x^(1/3) - 2)^2 / 2 and the error of x is 3 * 2^2.
        FitResult fit = SmallModel.Of(
            "root = find_root(excess, 0, 10, x); f = square(root - 2) / 2;",
            "  init_number x = 5\n  sdreport_number root",
            rest: "FUNCTION number excess(number r, number target)\n  return cube(r) - target;").Fit();

        Assert.Equal(8, fit.Value("x"), 1e-9);
        Assert.Equal(12, fit.Error("x"), 1e-8);
        Assert.Equal(1, fit.Error("root"), 1e-9);
    }

    [Fact]
    public void ABracketWithoutARootShowsBothEnds() => Assert.Contains(
        "it is 1 at 0 and 5 at 2",
        SmallModel.Of("f = find_root(g, 0, 2);", rest: "FUNCTION number g(number r)\n  return r * r + 1;")
            .Mistake().Message,
        StringComparison.Ordinal);

    [Fact]
    public void ASingularHessianStillGivesWhatIsEstimable()
    {
        FitResult fit = SmallModel.Of(
            "total = x + y; f = square(total - 1) / 2 + 2 * square(z);",
            Two + "\n  init_number z\n  sdreport_number total").Fit();

        Assert.False(fit.Trusted);
        Assert.Null(fit.Find("x").StandardError);
        Assert.Equal(1, fit.Error("total"), 1e-9);
        Assert.Equal(0.5, fit.Error("z"), 1e-9);
    }

    [Fact]
    public void ALargeModelUsesLimitedMemoryAndStillEndsAtTheOptimum()
    {
        FitResult fit = SmallModel.Of(
            "for (int i = 1; i <= 2600; i++) f += exp(x(i)) - (1 + i % 7) * x(i);", "  init_vector x(1, 2600)")
            .Fit(new FitOptions { LastPhase = 2, SkipHessian = true, ConvergenceCriteria = [1e-6] });

        Assert.Equal(Math.Log(4), fit.Value("x[10]"), 1e-9);
    }

    [Fact]
    public void EachPhaseAddsItsParametersAndEndsWithAReport()
    {
        SmallModel model = SmallModel.Of(
            "f = square(x - 1) + square(y - x) + square(z);",
            "  init_number x(0)\n  init_number y(2)\n  init_number z(-1) = 3",
            rest: """
                PRELIMINARY_CALCS_SECTION
                  cout << active(x) << endl;
                REPORT_SECTION
                  cout << current_phase() << active(y) << active(z) << last_phase() << sd_phase() << " ";
                  cout << setprecision(3) << x << endl;
                FINAL_SECTION
                  cout << last_phase() << sd_phase();
                """);
        FitResult fit = model.Fit(new FitOptions { ModelOutput = model.Console });

        Assert.Equal("0\n10000 0.5\n21010 1\n11", model.Console.ToString());
        Assert.Equal(9, fit.Objective, 1e-12);
    }

    [Fact]
    public void AValueComputedWhileInactiveBecomesTheStartOfALaterPhase() => Assert.Equal(
        -3,
        SmallModel.Of(
            "if (!active(y)) y = -2.9; f = square(x) + square(y * y - 9);", "  init_number x\n  init_number y(2) = 1")
            .Fit().Value("y"),
        1e-9);

    [Fact]
    public void ValueVariesButPassesNoDerivative()
    {
        var start = SmallModel.Of("f = x * value(x);", "  init_number x = 3").Evaluate();
        Assert.Equal((9, 3), (start.Objective, start.Gradient[0]));
    }
}
