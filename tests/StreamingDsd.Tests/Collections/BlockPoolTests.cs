using StreamingDsd.Collections;

namespace StreamingDsd.Tests.Collections;

public class BlockPoolTests
{
    [Fact]
    public void Blocks_of_every_size_never_overlap()
    {
        var random = new Random(1);
        var pool = new BlockPool<int>();
        List<(int Block, int Capacity, int Content)> rented = [];
        for (int step = 0; step < 3000; step++)
        {
            int length = (int)Math.Pow(2, random.NextDouble() * 17), capacity = BlockPool<int>.CapacityFor(length);
            Assert.InRange(capacity, length, (length * 3 / 2) + 1);
            rented.Add((pool.Rent(capacity), capacity, step));
            pool.Slice(rented[^1].Block, capacity).Fill(step);
            if (rented.Count > 200)
            {
                int chosen = random.Next(rented.Count);
                (int block, int size, int content) = rented[chosen];
                Assert.False(pool.Slice(block, size).ContainsAnyExcept(content));
                pool.Return(block, size);
                rented.RemoveAt(chosen);
            }
        }
    }
}
