using System.Runtime.InteropServices;

namespace AdModel.Sparse;

/// <summary>
/// Where the last rows of one column of a factor lie in a later column. They are counted back from that column's end,
/// which makes them the same for all the columns of a supernode (relative indices; Ng and Peyton 1993).
/// </summary>
internal sealed class UpdatePlaces(SparsePattern pattern)
{
    /// <summary>Beyond this many, places are searched for each time rather than kept.</summary>
    private const int MostKept = 1 << 23;

    private readonly List<int> _places = [];

    /// <summary>For each entry of the factor, one more than where its places are kept, or else zero.</summary>
    private readonly int[] _kept = new int[pattern.Rows.Length];

    private readonly int[] _spare = new int[pattern.Size];

    /// <summary>The places of a column's rows from one entry on, in the column that the entry's row numbers.</summary>
    /// <param name="origin">What the places are counted from.</param>
    public ReadOnlySpan<int> Of(int entry, int end, out int origin)
    {
        origin = pattern.Starts[pattern.Rows[entry] + 1];
        return _kept[entry] > 0
            ? CollectionsMarshal.AsSpan(_places).Slice(_kept[entry] - 1, end - entry)
            : Search(entry, end, origin);
    }

    private Span<int> Search(int entry, int end, int origin)
    {
        (int[] rows, int place) = (pattern.Rows, pattern.Starts[pattern.Rows[entry]]);
        Span<int> places = _spare.AsSpan(0, end - entry);
        bool isSparse = origin - place > 16 * places.Length;
        for (int index = 0; index < places.Length; index++)
        {
            place = isSparse ? Array.BinarySearch(rows, place, origin - place, rows[entry + index]) : place;
            while (rows[place] != rows[entry + index])
            {
                place++;
            }

            places[index] = place++ - origin;
        }

        if (_places.Count < MostKept)
        {
            Keep(entry, places);
        }

        return places;
    }

    /// <summary>The places also serve each next entry whose column is the rest of the one before.</summary>
    private void Keep(int entry, ReadOnlySpan<int> places)
    {
        for (int index = 0; index < places.Length; index++)
        {
            int column = pattern.Rows[entry + index];
            if (pattern.Starts[column] - pattern.Starts[column + 1] != places[index])
            {
                break;
            }

            _kept[entry + index] = _places.Count + index + 1;
        }

        _places.AddRange(places);
    }
}
