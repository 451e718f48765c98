namespace StreamingDsd.Snowballs;

/// <summary>A connected set of vertices, which lie at <paramref name="Start"/> in some list.</summary>
/// <param name="Start">Where its vertices begin.</param>
/// <param name="Size">How many they are.</param>
/// <param name="Edges">How many edges join them.</param>
/// <param name="Youngest">The latest birth among them, which no other piece shares.</param>
internal readonly record struct Piece(int Start, int Size, int Edges, long Youngest) : IComparable<Piece>
{
    public Density Density => new(Edges, Size);

    /// <summary>The better piece is the greater: denser, or else larger, or else likely to live longer.</summary>
    public int CompareTo(Piece other)
    {
        int byDensity = Density.Compare(Density, other.Density);
        if (byDensity != 0)
        {
            return byDensity;
        }

        return Size != other.Size ? Size - other.Size : Youngest.CompareTo(other.Youngest);
    }
}
