namespace StreamingDsd.Pipeline;

/// <summary>
/// A reusable run of events. The ids lie end to end in one byte array and the other fields in parallel arrays, so
/// filling and reading a batch allocates nothing.
/// </summary>
internal sealed class EventBatch
{
    public const int Capacity = 4096;
    private const int IdBytesCapacity = 64 * 1024;

    // Event i's source is ids[bounds[2i]..bounds[2i+1]], and its target runs from there to bounds[2i+2].
    private readonly int[] bounds = new int[(2 * Capacity) + 1];
    private readonly long[] ticks = new long[Capacity];
    private readonly double[] weights = new double[Capacity];
    private readonly bool[] deletes = new bool[Capacity];
    private byte[] ids = new byte[IdBytesCapacity + 1024];

    public int Count { get; private set; }

    /// <summary>The share of the input that lies behind this batch's last event, if the input has an end.</summary>
    public double? Progress { get; set; }

    public bool IsFull => Count == Capacity || bounds[2 * Count] >= IdBytesCapacity;

    public EdgeEvent this[int index]
    {
        get
        {
            int start = bounds[2 * index], middle = bounds[(2 * index) + 1], end = bounds[(2 * index) + 2];
            return new EdgeEvent(ids.AsSpan(start, middle - start), ids.AsSpan(middle, end - middle))
            {
                Ticks = ticks[index],
                Weight = weights[index],
                IsDelete = deletes[index],
            };
        }
    }

    /// <summary>Copies an event in. Any event fits while the batch is not <see cref="IsFull"/>.</summary>
    public void Add(in EdgeEvent edge)
    {
        int index = Count;
        int start = bounds[2 * index], middle = start + edge.Source.Length, end = middle + edge.Target.Length;
        if (end > ids.Length)
        {
            Array.Resize(ref ids, end);
        }

        edge.Source.CopyTo(ids.AsSpan(start));
        edge.Target.CopyTo(ids.AsSpan(middle));
        bounds[(2 * index) + 1] = middle;
        bounds[(2 * index) + 2] = end;
        ticks[index] = edge.Ticks;
        weights[index] = edge.Weight;
        deletes[index] = edge.IsDelete;
        Count = index + 1;
    }

    public void Clear() => Count = 0;
}
