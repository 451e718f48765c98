namespace StreamingDsd.Benchmarks.Baselines;

/// <summary>
/// A known way to follow a changing graph. A slow one would never get as far as a full window, so until
/// <see cref="Start"/> it only collects the edges, and then builds its state in one go.
/// </summary>
internal abstract class Baseline : GraphMirror
{
    private bool started;

    public void Start()
    {
        Build();
        started = true;
    }

    public override void AddEdge(int u, int v)
    {
        base.AddEdge(u, v);
        if (started)
        {
            EdgeAdded(u, v);
        }
    }

    public override void RemoveEdge(int u, int v)
    {
        base.RemoveEdge(u, v);
        if (started)
        {
            EdgeRemoved(u, v);
        }
    }

    /// <summary>Called after each event.</summary>
    public virtual void FinishEvent()
    {
    }

    /// <summary>Whether what it knows about a vertex fits the vertex's true core number.</summary>
    public abstract bool Agrees(int v, int core);

    protected abstract void Build();

    protected abstract void EdgeAdded(int u, int v);

    protected abstract void EdgeRemoved(int u, int v);
}
