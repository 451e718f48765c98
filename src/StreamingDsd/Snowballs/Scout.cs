using StreamingDsd.Collections;
using StreamingDsd.Cores;

namespace StreamingDsd.Snowballs;

/// <summary>Under weights, seeds groups in a large free part before its ceiling would have to find them.</summary>
/// <remarks>
/// The ceiling's search is exact. In a large sparse graph that makes it long, and the set that it finds is huge. These
/// moves settle for less, and only spare it work: P8 does not depend on them.
/// </remarks>
internal sealed class Scout(OrientedGraph graph, Partition partition, Seeder seeder, IScales scales)
{
    // Well under the ceiling of a large part, so that the free vertices seldom come near it between two looks.
    private const double LeastGain = 1.4;

    private readonly Ownership ownership = partition.Ownership;
    private readonly List<int> star = [];

    /// <summary>
    /// When the weakest snowball fades, the ceiling must follow, and below the weight of an edge nearly every free
    /// vertex would be overloaded. A star in the last place holds it up.
    /// </summary>
    public bool SeedStar(Density weakest)
    {
        if (!scales.IsFallingBelowEdges(weakest))
        {
            return false;
        }

        int centre = Strongest(partition.Free.Members.AsSpan());
        star.Clear();
        star.Add(centre);
        foreach ((int neighbour, _) in graph.Arcs(centre))
        {
            if (partition.OwnerOf(neighbour) is null)
            {
                star.Add(neighbour);
            }
        }

        return seeder.SeedDenserThan(weakest, star.AsSpan());
    }

    /// <summary>Seeds a set that peeling has found, if edges of the mean weight would make it dense enough.</summary>
    public void SeedFrom(ReadOnlySpan<int> peeled, Density byEdges, Density weakest)
    {
        if (byEdges.Value * scales.MeanFreeWeight > LeastGain * weakest.Value)
        {
            seeder.SeedDenserThan(weakest, peeled);
        }
    }

    private int Strongest(ReadOnlySpan<int> vertices)
    {
        (int best, double most) = (vertices[0], -1);
        foreach (int vertex in vertices)
        {
            double strength = scales.InnerStrength(vertex);
            if (strength > most || (strength == most && ownership.BirthOf(vertex) > ownership.BirthOf(best)))
            {
                (best, most) = (vertex, strength);
            }
        }

        return best;
    }
}
