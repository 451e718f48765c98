using CsCheck;

namespace StreamingDsd.Tests.Oracles;

internal enum Shape
{
    Sparse,
    Dense,
    DriftingGroups,
    Hubs,
    Paths,
    Stars,
    Cliques,
}

/// <summary>A small random stream and the options to follow it with, all made from the seed.</summary>
internal sealed record Scenario(Shape Shape, int Seed)
{
    private const int Length = 500;

    public int Top => ((int[])[1, 2, 3, 5, 10])[Seed % 5];

    public Window Window => (Seed / 5 % 8) switch
    {
        0 => Window.All,
        1 => Window.OfEvents(1 + (Seed % 7)),
        2 or 3 => Window.OfTime(TimeSpan.FromSeconds(10 + (Seed % 97))),
        _ => Window.OfEvents(10 + (Seed % 151)),
    };

    /// <summary>
    /// Checks a property on a fixed run of scenarios. DSD_TEST_SCALE makes the run that many times longer.
    /// </summary>
    public static void ForMany(Shape shape, int count, Action<Scenario> check)
    {
        int scale = int.TryParse(Environment.GetEnvironmentVariable("DSD_TEST_SCALE"), out int asked) ? asked : 1;
        var seeds = new PCG((uint)shape, seed: 1);
        for (int i = 0; i < count * scale; i++)
        {
            var scenario = new Scenario(shape, (int)seeds.Next(int.MaxValue));
            try
            {
                check(scenario);
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Failed on {scenario}", failure);
            }
        }
    }

    /// <summary>The events, with repeats, self-loops, deletes, disorder and leaps in time.</summary>
    public List<TestEvent> Events()
    {
        var random = new Random(Seed);
        double deleteShare = random.Next(3) * 0.15;
        List<TestEvent> events = [];
        using IEnumerator<(int U, int V)> pairs = Pairs(random).GetEnumerator();
        for (long clock = 1000; events.Count < Length; clock += random.Next(200) == 0 ? 60 : random.Next(2))
        {
            long second = random.Next(10) == 0 ? clock - random.Next(60) : clock;
            if (events.Count > 0 && random.NextDouble() < deleteShare)
            {
                TestEvent recent = events[^random.Next(1, Math.Min(80, events.Count))];
                events.Add(recent with { Second = second, IsDelete = true });
            }
            else if (pairs.MoveNext())
            {
                events.Add(new(IdOf(pairs.Current.U), IdOf(pairs.Current.V), second));
            }
        }

        return events;
    }

    // Ids of every length around the limit for storing them inline.
    private static string IdOf(int vertex) => vertex + new string('é', vertex % 13);

    private IEnumerable<(int, int)> Pairs(Random random)
    {
        int size = random.Next(4, 16);
        for (int step = 0; ; step++)
        {
            int drift = step / 6, group = random.Next(4) * size / 2;
            if (Shape == Shape.Cliques && random.Next(6) == 0)
            {
                int[] clique = [.. Enumerable.Range(0, random.Next(3, 8)).Select(_ => random.Next(6 * size))];
                foreach ((int, int) pair in clique.SelectMany((u, i) => clique[..i].Select(v => (u, v))))
                {
                    yield return pair;
                }
            }

            yield return Shape switch
            {
                Shape.Dense => (random.Next(size), random.Next(size)),
                Shape.DriftingGroups when random.Next(8) > 0 =>
                    (drift + (2 * group) + random.Next(size / 2), drift + (2 * group) + random.Next(size / 2)),
                Shape.Hubs when random.Next(3) > 0 => (random.Next(3), random.Next(8 * size)),
                Shape.Paths when random.Next(12) > 0 => (step, step + 1 + (size % 3)),
                Shape.Paths => (step, Math.Max(0, step - random.Next(30))),
                Shape.Stars when random.Next(10) > 0 => (drift / 4 + group, 1000 + step),
                _ => (random.Next(6 * size), random.Next(6 * size)),
            };
        }
    }
}
