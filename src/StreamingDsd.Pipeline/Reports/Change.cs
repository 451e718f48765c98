using System.Collections.Immutable;

namespace StreamingDsd.Pipeline.Reports;

internal enum ChangeKind
{
    Appeared,
    Changed,
    Disappeared,
}

/// <summary>How one group's members differ between two reports. Both lists are sorted.</summary>
internal sealed record Change(long Id, ChangeKind Kind, ImmutableArray<string> Joined, ImmutableArray<string> Left)
{
    /// <summary>The changes of the present groups by rank, then the groups that are gone. It is lazy.</summary>
    public static IEnumerable<Change> Between(IReadOnlyList<Subgraph> before, IReadOnlyList<Subgraph> after)
    {
        var unmatched = before.ToDictionary(group => group.Id);
        foreach (var group in after)
        {
            if (!unmatched.Remove(group.Id, out var earlier))
            {
                yield return new Change(group.Id, ChangeKind.Appeared, group.Members, []);
            }
            else if (earlier.Members != group.Members && Merge(earlier, group) is Change change)
            {
                yield return change;
            }
        }

        foreach (var group in before.Where(group => unmatched.ContainsKey(group.Id)))
        {
            yield return new Change(group.Id, ChangeKind.Disappeared, [], group.Members);
        }
    }

    private static Change? Merge(Subgraph earlier, Subgraph later)
    {
        ReadOnlySpan<string> before = earlier.Members.AsSpan(), after = later.Members.AsSpan();
        List<string> joined = [], left = [];
        int i = 0, j = 0;
        while (i < before.Length && j < after.Length)
        {
            // A member that stayed is nearly always the same string instance.
            int order = ReferenceEquals(before[i], after[j]) ? 0 : default(IdOrder).Compare(before[i], after[j]);
            if (order < 0)
            {
                left.Add(before[i++]);
            }
            else if (order > 0)
            {
                joined.Add(after[j++]);
            }
            else
            {
                (i, j) = (i + 1, j + 1);
            }
        }

        left.AddRange(before[i..]);
        joined.AddRange(after[j..]);
        return joined.Count + left.Count == 0 ? null : new Change(later.Id, ChangeKind.Changed, [.. joined], [.. left]);
    }
}
