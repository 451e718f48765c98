namespace StreamingDsd.Benchmarks.Baselines;

/// <summary>A value for each vertex, in an array that grows on demand. A reference lasts until the next use.</summary>
internal sealed class VertexMap<T>
{
    private T[] values = [];

    public ref T this[int v]
    {
        get
        {
            if (v >= values.Length)
            {
                Array.Resize(ref values, 2 * (v + 1));
            }

            return ref values[v];
        }
    }
}
