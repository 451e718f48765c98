namespace StreamingDsd;

/// <summary>
/// A way to find a densest subgraph. Below, h is the number of vertices in what the density counts: 2 for edges.
/// </summary>
public enum Algorithm
{
    /// <summary>The optimum, by minimum cuts within a core: CoreExact and CorePExact of Fang et al.</summary>
    Exact,

    /// <summary>The optimum, by minimum cuts of the whole graph: Goldberg's method, Exact and PExact.</summary>
    Goldberg,

    /// <summary>The max core, found from the top down. At least 1/h of the optimum.</summary>
    CoreApp,

    /// <summary>The max core, found by a full core decomposition. At least 1/h of the optimum.</summary>
    IncApp,

    /// <summary>Greedy peeling: Charikar's method, PeelApp and SimplePeel. At least 1/h of the optimum.</summary>
    Peel,

    /// <summary>GenPeel of Veldt et al., for the means of degrees.</summary>
    GenPeel,

    /// <summary>Peels, adds the neighbours of the result, and solves that exactly. No worse than peeling.</summary>
    Hybrid,

    /// <summary>Peeling in batches, after Bahmani et al. At least 1/(h + hε) of the optimum.</summary>
    Bahmani,

    /// <summary>Repeated peeling, after Boob et al. No worse than peeling, and it tends to the optimum.</summary>
    GreedyPlusPlus,
}
