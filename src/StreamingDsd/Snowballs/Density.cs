namespace StreamingDsd.Snowballs;

/// <summary>Edges per vertex, as a fraction, so that no comparison depends on rounding.</summary>
internal readonly struct Density(long edges, long vertices)
{
    private readonly long edges = edges;
    private readonly long vertices = Math.Max(vertices, 1);

    public double Value => (double)edges / vertices;

    public int Ceiling => (int)((edges + vertices - 1) / vertices);

    /// <summary>Twice the density, rounded down. A core of any higher order is denser than this.</summary>
    public int CoreLimit => (int)(2 * edges / vertices);

    public static bool operator >(Density left, Density right) => Compare(left, right) > 0;

    public static bool operator <(Density left, Density right) => Compare(left, right) < 0;

    public static bool operator >(int degree, Density density) => degree * density.vertices > density.edges;

    public static bool operator <(int degree, Density density) => degree * density.vertices < density.edges;

    public Density PlusPercent(int percent) => new(edges + (edges * percent / 100), vertices);

    public static int Compare(Density left, Density right) =>
        (left.edges * right.vertices).CompareTo(right.edges * left.vertices);
}
