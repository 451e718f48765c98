using CsCheck;
using StreamingDsd.Collections;

namespace StreamingDsd.Tests.Collections;

public class MinHeapTests
{
    // Small keys tie often, and those of the whole range would overflow a comparison by subtraction.
    private static readonly Gen<long> Key = Gen.OneOf(Gen.Long[-5, 5], Gen.Long);

    [Fact]
    public void It_agrees_with_a_sort_however_adds_and_takes_alternate() =>
        Gen.Select(Key.Array[0, 40], Gen.Int[0, 40]).Array[1, 10].Sample(
            rounds =>
            {
                var heap = new MinHeap();
                Dictionary<int, long> waiting = [];
                int nextItem = 0;
                foreach (var (keys, takes) in rounds)
                {
                    foreach (long key in keys)
                    {
                        waiting.Add(nextItem, key);
                        heap.Add(nextItem++, key);
                    }

                    AssertTakesLeast(heap, waiting, takes);
                }

                AssertTakesLeast(heap, waiting, waiting.Count);
                Assert.False(heap.TryTake(out _));
            },
            seed: "0000000000001",
            threads: 1);

    private static void AssertTakesLeast(MinHeap heap, Dictionary<int, long> waiting, int count)
    {
        foreach (long least in waiting.Values.Order().Take(count).ToArray())
        {
            Assert.True(heap.TryTake(out int item));
            Assert.True(waiting.Remove(item, out long key));
            Assert.Equal(least, key);
        }
    }
}
