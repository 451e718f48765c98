namespace StreamingDsd.Densities;

/// <summary>The vertices that peeling has left, and the instances they have lost since that was last asked.</summary>
internal sealed class Remainder(int vertexCount)
{
    private readonly bool[] isGone = new bool[vertexCount];
    private readonly long[] losses = new long[vertexCount];
    private readonly int[] losers = new int[vertexCount];
    private int loserCount;

    public bool Has(int vertex) => !isGone[vertex];

    public bool Lacks(int vertex) => isGone[vertex];

    public void Drop(int vertex) => isGone[vertex] = true;

    /// <summary>Adds to the loss of a vertex, unless it is gone.</summary>
    public void Charge(int vertex, long loss)
    {
        if (loss > 0 && Has(vertex))
        {
            if (losses[vertex] == 0)
            {
                losers[loserCount++] = vertex;
            }

            losses[vertex] += loss;
        }
    }

    public bool TryTakeLoss(out int vertex, out long loss)
    {
        if (loserCount == 0)
        {
            (vertex, loss) = (0, 0);
            return false;
        }

        vertex = losers[--loserCount];
        (loss, losses[vertex]) = (losses[vertex], 0);
        return true;
    }
}
