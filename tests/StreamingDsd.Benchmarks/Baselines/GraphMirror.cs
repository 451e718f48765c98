using StreamingDsd.Windows;

namespace StreamingDsd.Benchmarks.Baselines;

/// <summary>Keeps a plain copy of a window's graph.</summary>
internal abstract class GraphMirror : IGraphObserver
{
    protected PlainGraph Graph { get; } = new();

    public virtual void AddEdge(int u, int v) => Graph.Add(u, v);

    public virtual void RemoveEdge(int u, int v) => Graph.Remove(u, v);

    // A vertex without edges is as good as none.
    public void AddVertex(int vertex)
    {
    }

    public void RemoveVertex(int vertex)
    {
    }
}
