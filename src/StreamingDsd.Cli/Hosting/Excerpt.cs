namespace StreamingDsd.Cli.Hosting;

/// <summary>Picks as much of a group as a drawing can show.</summary>
/// <remarks>
/// The members of highest degree in a large sparse group have hardly an edge among them. So the part is grown instead:
/// from the wanted members and their neighbours, or else from the best-connected member, always by the member with the
/// most links into it.
/// </remarks>
internal static class Excerpt
{
    public const int MostMembers = 200;
    public const int MostEdges = 5_000;

    /// <summary>So many always fit, even if they are a clique.</summary>
    public const int MostWanted = 100;

    /// <summary>The chosen members in ascending order, and all edges among them as places in that list.</summary>
    public static (int[] Members, (int, int)[] Edges) Of(
        int count, IReadOnlyList<(int Low, int High)> edges, int[] wanted)
    {
        int[] members = [.. Grow(count, edges, wanted).Order()];
        var places = members.Index().ToDictionary(one => one.Item, one => one.Index);
        var inner = edges.Where(edge => places.ContainsKey(edge.Low) && places.ContainsKey(edge.High));
        return (members, [.. inner.Select(edge => (places[edge.Low], places[edge.High])).Order()]);
    }

    private static HashSet<int> Grow(int count, IReadOnlyList<(int Low, int High)> edges, int[] wanted)
    {
        var neighbours = edges.Concat(edges.Select(edge => (Low: edge.High, High: edge.Low)))
            .ToLookup(arc => arc.Low, arc => arc.High);
        int[] links = new int[count];
        HashSet<int> chosen = [];
        var nearWanted = wanted.SelectMany(member => neighbours[member].Order());
        HashSet<int> pinned = [.. wanted.Concat(nearWanted).Take(MostWanted)];

        // A member is queued again whenever it gains a link; its stale entries come out after it is chosen.
        var queue = new PriorityQueue<int, (bool, int, int, int)>(Enumerable.Range(0, count).Select(Entry));
        int edgeCount = 0;
        while (chosen.Count < MostMembers && queue.TryDequeue(out int member, out _))
        {
            if (chosen.Contains(member) || edgeCount + links[member] > MostEdges)
            {
                continue;
            }

            chosen.Add(member);
            edgeCount += links[member];
            foreach (int neighbour in neighbours[member])
            {
                links[neighbour]++;
                queue.Enqueue(neighbour, Entry(neighbour).Priority);
            }
        }

        return chosen;

        (int Member, (bool, int, int, int) Priority) Entry(int member) =>
            (member, (!pinned.Contains(member), -links[member], -neighbours[member].Count(), member));
    }
}
