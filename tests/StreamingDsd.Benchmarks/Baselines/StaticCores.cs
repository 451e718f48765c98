namespace StreamingDsd.Benchmarks.Baselines;

/// <summary>
/// Peels the whole window after each event that changes the graph. One peeling gives the core numbers and rank 1; a
/// top k would take up to k of them, so this is the least that recomputation can cost.
/// </summary>
internal sealed class StaticCores : Baseline
{
    private readonly Peeling peeling;
    private bool stale;

    public StaticCores() => peeling = new Peeling(Graph);

    public override void FinishEvent()
    {
        if (stale)
        {
            Build();
        }
    }

    public override bool Agrees(int v, int core) => peeling.CoreOf(v) == core;

    protected override void Build()
    {
        peeling.Run(Graph.Vertices);
        stale = false;
    }

    protected override void EdgeAdded(int u, int v) => stale = true;

    protected override void EdgeRemoved(int u, int v) => stale = true;
}
