using System.Numerics;
using StreamingDsd.Graphs;

namespace StreamingDsd.Tests.Solvers;

/// <summary>What every vertex set of a tiny graph holds of a pattern, from trying every map. Sets are bits.</summary>
internal sealed class BruteForce
{
    private readonly double[] counts;

    /// <summary>The pattern is pairs of digits, such as "01 12". Only single edges may be weighted.</summary>
    public BruteForce(Csr graph, string pattern, bool isWeighted = false)
    {
        (int U, int V)[] edges = [.. pattern.Split(' ').Select(pair => (pair[0] - '0', pair[1] - '0'))];
        Size = edges.Max(edge => Math.Max(edge.U, edge.V)) + 1;
        counts = new double[1 << graph.VertexCount];
        var seen = new HashSet<UInt128>();
        Map([]);
        for (int bit = 1; bit < counts.Length; bit *= 2)
        {
            for (int set = 0; set < counts.Length; set++)
            {
                counts[set] += (set & bit) == 0 ? 0 : counts[set ^ bit];
            }
        }

        void Map(int[] images)
        {
            if (edges.Any(edge => Math.Max(edge.U, edge.V) == images.Length - 1 &&
                !graph.Neighbours(images[edge.U]).Contains(images[edge.V])))
            {
                return;
            }

            if (images.Length < Size)
            {
                foreach (int next in Enumerable.Range(0, graph.VertexCount).Except(images))
                {
                    Map([.. images, next]);
                }
            }
            else if (seen.Add(edges.Aggregate(UInt128.Zero, (all, e) => all | EdgeBit(images[e.U], images[e.V]))))
            {
                counts[SetOf(images)] +=
                    isWeighted ? graph.Weights(images[0])[graph.Neighbours(images[0]).IndexOf(images[1])] : 1;
            }
        }
    }

    public int Size { get; }

    public int Everything => counts.Length - 1;

    public static int SetOf(IEnumerable<int> vertices) => vertices.Sum(vertex => 1 << vertex);

    public double Count(int set) => counts[set];

    public double Density(int set) => counts[set] / BitOperations.PopCount((uint)set);

    public double Optimum(int avoiding = 0, int containing = 0) => Enumerable.Range(1, Everything)
        .Where(set => (set & avoiding) == 0 && (set & containing) == containing).Select(Density).DefaultIfEmpty().Max();

    /// <summary>For each vertex, the greatest least degree of a set that holds it.</summary>
    public long[] CoreNumbers()
    {
        long[] cores = new long[BitOperations.PopCount((uint)Everything)];
        for (int set = 1; set <= Everything; set++)
        {
            int[] members = [.. Enumerable.Range(0, cores.Length).Where(vertex => (set >> vertex & 1) == 1)];
            long least = members.Min(vertex => (long)(counts[set] - counts[set ^ (1 << vertex)]));
            Array.ForEach(members, vertex => cores[vertex] = Math.Max(cores[vertex], least));
        }

        return cores;
    }

    private static UInt128 EdgeBit(int u, int v) =>
        UInt128.One << ((Math.Max(u, v) * (Math.Max(u, v) - 1) / 2) + Math.Min(u, v));
}
