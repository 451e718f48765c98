using StreamingDsd.Collections;

namespace StreamingDsd.Snowballs;

/// <summary>Disjoint connected pieces that could replace the snowballs.</summary>
internal sealed class Packing
{
    private readonly VertexSet vertices = new();
    private readonly List<Piece> pieces = [];

    public ReadOnlySpan<Piece> Pieces => pieces.AsSpan();

    public bool Contains(int vertex) => vertices.Contains(vertex);

    public ReadOnlySpan<int> VerticesOf(Piece piece) => vertices.Items.Slice(piece.Start, piece.Size);

    public void Add(Piece piece, ReadOnlySpan<int> members)
    {
        pieces.Add(piece with { Start = vertices.Count });
        vertices.AddAll(members);
    }

    public void Clear()
    {
        vertices.Clear();
        pieces.Clear();
    }
}
