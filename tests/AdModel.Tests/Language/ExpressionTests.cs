using AdModel.Language.Syntax;

namespace AdModel.Tests.Language;

public class ExpressionTests
{
    [Theory]
    [InlineData("a - b - c * d / e", "((a - b) - ((c * d) / e))")]
    [InlineData("a = b += c ? d : e = f", "(a = (b += (c ? d : (e = f))))")]
    [InlineData("not a and b or c", "(((!a) && b) || c)")]
    [InlineData("cout << a + 1 << b < c", "(((cout << (a + 1)) << b) < c)")]
    [InlineData("-x(1)[2].y->z++", "(-(x(1)[2].y.z++))")]
    [InlineData("a+x.*y./z", "(a + ((x .* y) ./ z))")]
    [InlineData("1.*x + 2./x", "((1.0 * x) + (2.0 / x))")]
    [InlineData("x1.*y + v(1)./w", "((x1 .* y) + (v(1) ./ w))")]
    [InlineData("0x1e+2", "(30 + 2)")]
    [InlineData("f(a < b, c > (d))", "f((a < b), (c > d))")]
    [InlineData("a < double(b)", "(a < double(b))")]
    [InlineData("fish.class + fish.long + catch(1)", "((fish.class + fish.long) + catch(1))")]
    [InlineData("true + false", "(1 + 0)")]
    public void OperatorsBindAsInC(string text, string tree) => Assert.Equal(tree, Trees.Show(Trees.Expression(text)));

    [Theory]
    [InlineData("(double) n / 2", "(((double) n) / 2)")]
    [InlineData("(dvector) -x", "((dvector) (-x))")]
    [InlineData("(n) - x", "(n - x)")]
    [InlineData("(number) - x", "(number - x)")]
    [InlineData("(number) x", "((number) x)")]
    [InlineData("(const char*) s", "((char*) s)")]
    [InlineData("(dvector(1, n))", "dvector(1, n)")]
    [InlineData("long(x) + unsigned int(y) + float(z) + size_t(w)", "(((int(x) + int(y)) + double(z)) + int(w))")]
    [InlineData("static_cast<unsigned long>(x)", "((int) x)")]
    [InlineData("new cifstream(name)", "(new cifstream(name))")]
    [InlineData("&model_parameters::h", "(&model_parameters::h)")]
    [InlineData("std::ios::app | ::flags", "(ios::app | flags)")]
    [InlineData("std::numeric_limits<double>::max()", "numeric_limits<double>::max()")]
    [InlineData("sizeof(int) * 2", "(<sizeof> * 2)")]
    [InlineData("new double[n]", "<an array made with new>")]
    [InlineData("f([&](double x) { return x; }, 1)", "f(<a lambda>, 1)")]
    public void CastsAndQualifiedNamesAreRecognised(string text, string tree) =>
        Assert.Equal(tree, Trees.Show(Trees.Expression(text)));

    [Theory]
    [InlineData("010", 8, true)]
    [InlineData("0xFFu", 255, true)]
    [InlineData("40000000L", 4e7, true)]
    [InlineData("123456789012345678901", 123456789012345678901.0, true)]
    [InlineData("09.5", 9.5, false)]
    [InlineData("1.e-3", 0.001, false)]
    [InlineData(".5E+1", 5, false)]
    [InlineData("1e2", 100, false)]
    [InlineData("0.1f", 0.10000000149011612, false)]
    public void NumbersHaveTheirCppValues(string text, double value, bool isInteger)
    {
        NumberLiteral number = Assert.IsType<NumberLiteral>(Trees.Expression(text));
        Assert.Equal((value, isInteger), (number.Value, number.IsInteger));
    }

    [Fact]
    public void TextIsUnescapedAndJoined() => Assert.Equal(
        "a\t\"//\\AAd", Assert.IsType<TextLiteral>(Trees.Expression(""" "a\t\"" "//\\\x41\101\d" """)).Value);

    [Fact]
    public void SpansCoverBracketsAndOnlyTheNameOfAMember()
    {
        BinaryExpression product = Assert.IsType<BinaryExpression>(Trees.Expression(" (a + b) * x.sum( ) "));
        Assert.Equal("(a + b) * x.sum( )", product.Span.Text);
        Assert.Equal("a + b", product.Left.Span.Text);
        Assert.Equal("x.sum( )", product.Right.Span.Text);
        Assert.Equal("sum", Assert.IsType<CallExpression>(product.Right).Target.Span.Text);
    }
}
