using CsCheck;
using StreamingDsd.Collections;

namespace StreamingDsd.Tests.Collections;

public class HashIndexTests
{
    [Fact]
    public void It_agrees_with_a_set_even_when_runs_collide_and_wrap_round() =>
        Gen.Int[0, 40].Array[0, 300].Sample(
            toggles =>
            {
                var index = new HashIndex();
                HashSet<int> expected = [];
                foreach (int item in toggles)
                {
                    Action<int, int> toggle = expected.Remove(item) || !expected.Add(item) ? index.Remove : index.Add;
                    toggle(HashOf(item), item);
                    Assert.Equal(
                        expected.Order(),
                        Enumerable.Range(0, 41).Where(other => index.Find(HashOf(other), new Same(other)) == other));
                }
            },
            seed: "0000000000001",
            threads: 1);

    private static int HashOf(int item) => (item % 5) - 3;

    private readonly struct Same(int wanted) : HashIndex.IMatch
    {
        public bool Is(int item) => item == wanted;
    }
}
