namespace StreamingDsd.Solvers;

/// <summary>How users spell the algorithms.</summary>
internal static class AlgorithmNames
{
    public static string Name(this Algorithm algorithm) => algorithm switch
    {
        Algorithm.CoreApp => "core-app",
        Algorithm.IncApp => "inc-app",
        Algorithm.GenPeel => "gen-peel",
        Algorithm.GreedyPlusPlus => "greedy++",
        _ => algorithm.ToString().ToLowerInvariant(),
    };
}
