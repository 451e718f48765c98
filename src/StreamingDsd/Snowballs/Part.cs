using System.Runtime.CompilerServices;

namespace StreamingDsd.Snowballs;

/// <summary>A set of vertices and the count of edges among them. Every vertex is in exactly one part.</summary>
internal class Part(int slot)
{
    /// <summary>The slot of the part that holds every vertex that is in no snowball.</summary>
    public const int FreeSlot = 0;

    /// <summary>The number by which vertices name this part.</summary>
    public int Slot { get; } = slot;

    /// <summary>In no particular order.</summary>
    public List<int> Members { get; } = [];

    public int Edges { get; set; }

    public Density Density
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Edges, Members.Count);
    }

    /// <summary>The most later neighbours that the <see cref="CoreGuard"/> allows a member.</summary>
    public int Limit { get; set; }

    /// <summary>No member has more later neighbours than this.</summary>
    public int HighestLoad { get; set; }

    /// <summary>Members that may be over the <see cref="Limit"/>.</summary>
    public List<int> Overloaded { get; } = [];
}
