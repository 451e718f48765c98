using CsCheck;
using StreamingDsd.Pipeline.Reports;

namespace StreamingDsd.Pipeline.Tests.Reports;

public class ChangeTests
{
    [Fact]
    public void Changes_equal_the_differences_of_the_member_sets()
    {
        var members = Gen.Int[0, 5].Select(n => $"v{n}").Array[0, 4].Select(ids => ids.Distinct().Order().ToArray());
        Gen.Select(members, members).Sample((before, after) =>
        {
            var changes = Change.Between(Top(before), Top(after)).ToList();
            if (before.SequenceEqual(after))
            {
                Assert.Empty(changes);
                return;
            }

            var change = Assert.Single(changes);
            var kind = before is [] ? ChangeKind.Appeared : after is [] ? ChangeKind.Disappeared : ChangeKind.Changed;
            Assert.Equal((7, kind), (change.Id, change.Kind));
            Assert.Equal(after.Except(before), change.Joined);
            Assert.Equal(before.Except(after), change.Left);
        }, seed: "0000000000a1", iter: 1000, threads: 1);

        static Subgraph[] Top(string[] members) => members is [] ? [] : [Inputs.Group(7, members)];
    }
}
