namespace StreamingDsd.Densities;

internal static class Binomial
{
    /// <summary>The ways to choose k of n, or <see cref="long.MaxValue"/> if there are more.</summary>
    public static long Capped(int n, int k)
    {
        if (k < 0 || k > n)
        {
            return 0;
        }

        Int128 ways = 1;
        for (int i = 0; i < Math.Min(k, n - k) && ways < long.MaxValue; i++)
        {
            ways = ways * (n - i) / (i + 1);
        }

        return long.CreateSaturating(ways);
    }
}
