using System.Globalization;
using AdModel.Autodiff;

namespace AdModel.Tracing;

/// <summary>
/// One number of a declared variable, with the name and the declared indices under which it is reported.
/// </summary>
internal record NamedCell(string Name, int[] Index, Scalar[] Store, int Offset)
{
    public ref Scalar Number => ref Store[Offset];

    public string Label => LabelOf(Name, Index);

    public static string LabelOf(string name, int[] index) => index.Length == 0
        ? name
        : $"{name}[{string.Join(',', index.Select(number => number.ToString(CultureInfo.InvariantCulture)))}]";

    /// <summary>The cells of a number or an array, in the order of ADMB's files.</summary>
    public static IEnumerable<NamedCell> ListOf(string name, int[] index, Value storage) => storage.IsArray
        ? Enumerable.Range(storage.Array.First, storage.Array.Length)
            .SelectMany(item => ListOf(name, [.. index, item], storage.Array.Element(item)))
        : [new NamedCell(name, index, storage.Cells, storage.Offset)];
}
