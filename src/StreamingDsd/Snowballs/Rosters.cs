using System.Collections.Immutable;
using System.Runtime.InteropServices;
using StreamingDsd.Collections;
using StreamingDsd.Windows;

namespace StreamingDsd.Snowballs;

/// <summary>Gives a snowball's members as sorted text.</summary>
/// <remarks>
/// Between two readings most members stay. So the last list is kept, and only the newcomers are decoded and sorted,
/// then merged into it.
/// </remarks>
internal sealed class Rosters(Ownership ownership, VertexNames names)
{
    private readonly VertexSet stayers = new();
    private readonly List<Entry> newcomers = [];
    private Roster?[] rosters = [];

    public ImmutableArray<string> MembersOf(Snowball snowball)
    {
        Growth.Reach(ref rosters, snowball.Slot);
        Roster? roster = rosters[snowball.Slot];
        if (roster?.SnowballId != snowball.Id)
        {
            rosters[snowball.Slot] = roster = new(snowball.Id);
        }

        if (roster.Version != snowball.MembershipVersion)
        {
            Update(roster, snowball);
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(roster.Ids);
    }

    private void Update(Roster roster, Snowball snowball)
    {
        Span<Member> listed = roster.Members.AsSpan();
        foreach (ref Member member in listed)
        {
            if (ownership.SlotOf(member.Vertex) == snowball.Slot && ownership.BirthOf(member.Vertex) == member.Birth)
            {
                stayers.Add(member.Vertex);
            }
        }

        foreach (int vertex in snowball.Members)
        {
            if (!stayers.Contains(vertex))
            {
                newcomers.Add(new(names.TextOf(vertex), new(vertex, ownership.BirthOf(vertex))));
            }
        }

        newcomers.Sort(static (a, b) => default(IdOrder).Compare(a.Id, b.Id));
        Merge(roster, snowball.Members.Count);
        roster.Version = snowball.MembershipVersion;
        stayers.Clear();
        newcomers.Clear();
    }

    private void Merge(Roster roster, int count)
    {
        string[] ids = new string[count];
        int kept = 0;
        Span<Member> members = roster.Members.AsSpan();
        Span<string> merged = ids;
        for (int i = 0; i < members.Length; i++)
        {
            if (stayers.Contains(members[i].Vertex))
            {
                (members[kept], merged[kept]) = (members[i], roster.Ids[i]);
                kept++;
            }
        }

        // From the back, each newcomer pushes the stayers that sort after it to their final places.
        roster.Members.Truncate(count);
        members = roster.Members.AsSpan();
        for (int waiting = newcomers.Count; waiting > 0; waiting--)
        {
            Entry newcomer = newcomers[waiting - 1];
            int place = ~merged[..kept].BinarySearch(newcomer.Id, default(IdOrder));
            merged[place..kept].CopyTo(merged[(place + waiting)..]);
            members[place..kept].CopyTo(members[(place + waiting)..]);
            (merged[place + waiting - 1], members[place + waiting - 1]) = newcomer;
            kept = place;
        }

        roster.Ids = ids;
    }

    /// <summary>The birth tells a member from a later vertex with the same number.</summary>
    private readonly record struct Member(int Vertex, long Birth);

    private readonly record struct Entry(string Id, Member Member);

    private sealed class Roster(long snowballId)
    {
        public long SnowballId { get; } = snowballId;

        public long Version { get; set; } = -1;

        public string[] Ids { get; set; } = [];

        /// <summary>In the order of <see cref="Ids"/>.</summary>
        public List<Member> Members { get; } = [];
    }
}
