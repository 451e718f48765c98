using System.Text;
using StreamingDsd.Cores;
using StreamingDsd.Windows;

namespace StreamingDsd;

/// <summary>The live edges among some vertices. It only reads the engine, and is valid until the next event.</summary>
/// <remarks>An edge is two places in the list of ids. An id that is not in the window has no edges.</remarks>
internal sealed class InducedSubgraph(SlidingWindow window, OrientedGraph graph, IEnumerable<string> distinctIds)
{
    private readonly int[] vertices = [.. distinctIds.Select(id => window.Names.Find(Encoding.UTF8.GetBytes(id)))];

    /// <summary>Each edge once. A vertex costs at most its core number, however many neighbours it has.</summary>
    public List<(int Low, int High)> ListEdges(int limit = int.MaxValue)
    {
        var places = vertices.Index().Where(one => one.Item != VertexNames.Absent)
            .ToDictionary(one => one.Item, one => one.Index);
        List<(int, int)> edges = [];
        foreach (var (vertex, place) in places)
        {
            foreach (Arc arc in graph.LaterArcs(vertex))
            {
                if (edges.Count == limit)
                {
                    return edges;
                }

                if (places.TryGetValue(arc.Neighbour, out int other))
                {
                    edges.Add((Math.Min(place, other), Math.Max(place, other)));
                }
            }
        }

        return edges;
    }

    /// <summary>The weights of listed edges; null if none are kept. It costs a pass over the whole window.</summary>
    public double[]? WeightsOf(IEnumerable<(int Low, int High)> edges) =>
        window.WeightsOf(edges.Select(edge => (vertices[edge.Low], vertices[edge.High])));
}
