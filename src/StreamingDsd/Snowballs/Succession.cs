using StreamingDsd.Collections;

namespace StreamingDsd.Snowballs;

/// <summary>Decides which new group carries on which former one, and so inherits its id.</summary>
/// <remarks>
/// Two groups can be matched if they share at least half of the smaller. The most alike, by shared members over all
/// their members, are matched first.
/// </remarks>
internal sealed class Succession<TFormer>
    where TFormer : class
{
    private readonly List<Claim> claims = [];
    private readonly List<TFormer?> predecessors = [];
    private readonly HashSet<TFormer> succeeded = [];

    /// <summary>Starts afresh, for new groups numbered from 0.</summary>
    public void Start(int groupCount)
    {
        claims.Clear();
        succeeded.Clear();
        predecessors.Clear();
        predecessors.Truncate(groupCount);
    }

    public void Consider(int group, int size, TFormer former, long formerId, int formerSize, int shared)
    {
        if (2 * shared >= Math.Min(size, formerSize))
        {
            claims.Add(new((double)shared / (size + formerSize - shared), group, formerId, former));
        }
    }

    public void Decide()
    {
        claims.Sort(static (a, b) => (b.Likeness, a.Group, a.FormerId).CompareTo((a.Likeness, b.Group, b.FormerId)));
        foreach (Claim claim in claims)
        {
            if (predecessors[claim.Group] is null && succeeded.Add(claim.Former))
            {
                predecessors[claim.Group] = claim.Former;
            }
        }
    }

    public TFormer? PredecessorOf(int group) => predecessors[group];

    public bool HasSuccessor(TFormer former) => succeeded.Contains(former);

    private readonly record struct Claim(double Likeness, int Group, long FormerId, TFormer Former);
}
