using System.Runtime.InteropServices;
using StreamingDsd.Windows;

namespace StreamingDsd.Pipeline.Checkpoints;

/// <summary>
/// Writes the body of a checkpoint, as docs/checkpoints.md lays it out. Vertices and edges are numbered afresh, so
/// nothing of the engine's layout in memory is stored.
/// </summary>
internal static class CheckpointEncoder
{
    public static void Write(BinaryWriter writer, Checkpoint checkpoint)
    {
        writer.WriteEach(checkpoint.Settings, setting =>
        {
            writer.Write(setting.Name);
            writer.Write(setting.Value);
        });
        writer.WriteArray<long>(checkpoint.Position);
        writer.WriteEach(checkpoint.Graphs, graph => WriteGraph(writer, graph));
    }

    private static void WriteGraph(BinaryWriter writer, SavedGraph graph)
    {
        writer.WriteOptional(graph.Key, writer.Write);
        WriteEngine(writer, graph.Engine);
        WriteGroups(writer, graph.Reported);
        writer.WriteOptional(graph.Solver, solver =>
        {
            WriteGroups(writer, solver.Groups);
            writer.Write(solver.UpperBound);
            writer.Write(solver.LastId);
        });
    }

    private static void WriteEngine(BinaryWriter writer, EngineState engine)
    {
        WindowState window = engine.OldestFirst();
        int[] indexOf = window.IndexByVertex();
        writer.Write(engine.Top);
        writer.Write(engine.Window.Events ?? 0);
        writer.Write(engine.Window.Duration?.Ticks ?? 0);
        WriteWindow(writer, window, indexOf, weighsPairs: engine.Window == Window.All);
        writer.WriteEach(engine.Bag.Snowballs, snowball =>
        {
            writer.Write(snowball.Id);
            writer.WriteArray<int>(Array.ConvertAll(snowball.Members, member => indexOf[member]));
            writer.Write(snowball.SweptDegree);
            writer.Write(snowball.ChangesSinceSweep);
        });
        writer.Write(engine.Bag.LastId);
        writer.Write(engine.Bag.Schedule.EdgesLeft);
        writer.Write(engine.Bag.Schedule.Turn);
    }

    private static void WriteWindow(BinaryWriter writer, WindowState window, int[] indexOf, bool weighsPairs)
    {
        int[] edgeOf = new int[window.Pairs.Length];
        List<int> ends = new(2 * edgeOf.Length);
        for (int pair = 0; pair < edgeOf.Length; pair++)
        {
            edgeOf[pair] = window.Pairs[pair].IsLive ? ends.Count / 2 : PairTable.Absent;
            if (window.Pairs[pair].IsLive)
            {
                ends.AddRange(indexOf[window.Pairs[pair].Low], indexOf[window.Pairs[pair].High]);
            }
        }

        writer.Write(window.Position);
        writer.Write(window.Now);
        writer.WriteArray(window.Ids.Bytes.Span);
        writer.WriteArray<int>(window.Ids.Ends);
        writer.WriteArray<int>(CollectionsMarshal.AsSpan(ends));
        writer.WriteArray<int>(Array.ConvertAll(window.Events, pair => pair < 0 ? pair : edgeOf[pair]));
        writer.WriteArray<long>(window.Times);
        writer.WriteOptional(window.Weights, weights => writer.WriteArray<double>(
            weighsPairs ? [.. weights.Where((_, pair) => edgeOf[pair] >= 0)] : weights));
    }

    private static void WriteGroups(BinaryWriter writer, IReadOnlyList<Subgraph> groups) =>
        writer.WriteEach(groups, group =>
        {
            writer.Write(group.Id);
            writer.Write(group.Density);
            writer.Write(group.EdgeCount);
            writer.WriteEach(group.Members, writer.Write);
        });

    private static void WriteEach<T>(this BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    private static void WriteOptional<T>(this BinaryWriter writer, T? item, Action<T> write)
        where T : class
    {
        writer.Write(item is not null);
        if (item is not null)
        {
            write(item);
        }
    }

    // In slices, because a span of bytes cannot be longer than 2 GB.
    private static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        writer.Write(items.Length);
        for (int start = 0; start < items.Length; start += CheckpointDecoder.SliceLength)
        {
            int length = Math.Min(CheckpointDecoder.SliceLength, items.Length - start);
            writer.Write(MemoryMarshal.AsBytes(items.Slice(start, length)));
        }
    }
}
