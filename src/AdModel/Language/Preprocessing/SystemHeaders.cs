namespace AdModel.Language.Preprocessing;

/// <summary>
/// The headers that come with ADMB or a C++ compiler. What they offer is built in, or refused where used.
/// </summary>
internal static class SystemHeaders
{
    /// <summary>The macros of those headers and of the compiler that templates rely on.</summary>
    /// <remarks>TINYFUN gives a function template its derivatives, which every function has here.</remarks>
    public const string Macros = """
        #define __cplusplus 201703L
        #define ADUNCONST(type, name) type& name = (type&) _##name;
        #define PI 3.14159265358979323846
        #define M_PI 3.14159265358979323846
        #define OPT_LIB
        #define __ADMODEL__
        #define _CONST const
        #define BOR_CONST const
        #define TINYFUN1(function, a)
        #define TINYFUN2(function, a, b)
        #define TINYFUN3(function, a, b, c)
        """;

    private const string Admb =
        " admodel.h fvar.hpp adstring.hpp adrndeff.h adsplus.h admb_messages.h adoption.hpp adpool.h cifstrem.h"
        + " d4arr.hpp df11fun.h df12fun.h df13fun.h df1b2fnl.h df1b2fun.h df1b2loc.h df32fun.h df33fun.h df3fun.h"
        + " dvector.h ivector.h imatrix.h factors.h gccmanip.h gradient_structure.h integrate.hpp ludcmp.hpp"
        + " param_init_bounded_number_matrix.h safe_mem.h smartbuf.h tiny_ad.hpp tiny_wrap.hpp"
        + " integrate_wrap.hpp vectorize.hpp statslib/statslib.h"
        + " contrib.h statslib.h qfclib.h ecolib.h gdbprintlib.h gdbprintlib.cpp adjson.h admb2r.cpp ";

    // Each is known as <name.h> and as <cname>.
    private const string C =
        " assert ctype errno fenv float inttypes limits locale math setjmp signal stdarg stdbool stddef stdint stdio"
        + " stdlib string time wchar unistd fcntl dirent malloc memory getopt pthread libgen conio direct dos io"
        + " process windows ";

    // Each is known as <name> and, from before the standard, as <name.h>.
    private const string Cpp =
        " algorithm array bitset chrono complex deque exception filesystem fstream functional initializer_list"
        + " iomanip ios iosfwd iostream istream iterator limits list locale map memory mutex new numeric optional"
        + " ostream queue random regex set sstream stack stdexcept streambuf string string_view strstream thread tuple"
        + " type_traits typeinfo unordered_map unordered_set utility valarray vector any atomic condition_variable"
        + " forward_list future numbers ratio variant ";

    public static bool Contains(string header)
    {
        bool hasSuffix = header.EndsWith(".h", StringComparison.OrdinalIgnoreCase);
        string stem = hasSuffix ? header[..^2] : header;
        return Lists(Admb, header)
            || Lists(Cpp, stem)
            || (hasSuffix ? Lists(C, stem) : stem.StartsWith('c') && Lists(C, stem[1..]))
            || (hasSuffix && stem.StartsWith("sys/", StringComparison.Ordinal))
            || header.EndsWith(".htp", StringComparison.Ordinal); // ADMB generates this one from the template.
    }

    private static bool Lists(string names, string name) =>
        !name.Contains(' ', StringComparison.Ordinal)
        && names.Contains($" {name} ", StringComparison.OrdinalIgnoreCase);
}
