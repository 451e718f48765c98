using System.Runtime.InteropServices;
using StreamingDsd.Snowballs;
using StreamingDsd.Windows;

namespace StreamingDsd.Pipeline.Checkpoints;

/// <summary>Reads what <see cref="CheckpointEncoder"/> wrote, once the checksum has vouched for it.</summary>
/// <remarks>Arguments are evaluated in the order they are written, and that is the order of the file.</remarks>
internal static class CheckpointDecoder
{
    /// <summary>How many items of an array are copied at a time.</summary>
    public const int SliceLength = 1 << 20;

    public static Checkpoint Read(BinaryReader reader) => new(
        Settings: reader.ReadEach(() => new Setting(reader.ReadString(), reader.ReadString())),
        Position: reader.ReadArray<long>(),
        Graphs: reader.ReadEach(() => ReadGraph(reader)));

    private static SavedGraph ReadGraph(BinaryReader reader) => new(
        Key: reader.ReadOptional(reader.ReadString),
        Engine: ReadEngine(reader),
        Reported: ReadGroups(reader),
        Solver: reader.ReadOptional(() =>
            new SolverState(ReadGroups(reader), reader.ReadDouble(), reader.ReadInt64())));

    private static EngineState ReadEngine(BinaryReader reader)
    {
        (int top, int events, long ticks) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt64());
        Window size = events > 0 ? Window.OfEvents(events) : ticks > 0 ? Window.OfTime(new(ticks)) : Window.All;
        WindowState window = ReadWindow(reader);
        var bag = new BagState(
            Snowballs: reader.ReadEach(() =>
                new SnowballState(reader.ReadInt64(), reader.ReadArray<int>(), reader.ReadInt32(), reader.ReadInt64())),
            LastId: reader.ReadInt64(),
            Schedule: new(reader.ReadInt64(), reader.ReadInt32()));
        return new(top, size, window, Births: Array.ConvertAll(window.Vertices, vertex => (long)vertex), bag);
    }

    private static WindowState ReadWindow(BinaryReader reader)
    {
        (long position, long now) = (reader.ReadInt64(), reader.ReadInt64());
        var ids = new IdList(reader.ReadArray<byte>(), reader.ReadArray<int>());
        int[] ends = reader.ReadArray<int>();
        return new(
            position,
            now,
            Vertices: [.. Enumerable.Range(0, ids.Count)],
            ids,
            Pairs: [.. Enumerable.Range(0, ends.Length / 2).Select(i => new Pair(ends[2 * i], ends[(2 * i) + 1], 0))],
            Events: reader.ReadArray<int>(),
            Times: reader.ReadArray<long>(),
            Weights: reader.ReadOptional(reader.ReadArray<double>));
    }

    private static Subgraph[] ReadGroups(BinaryReader reader) => reader.ReadEach(() => new Subgraph(
        reader.ReadInt64(), reader.ReadDouble(), reader.ReadInt64(), [.. reader.ReadEach(reader.ReadString)]));

    private static T[] ReadEach<T>(this BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];

    private static T? ReadOptional<T>(this BinaryReader reader, Func<T> read)
        where T : class => reader.ReadBoolean() ? read() : null;

    private static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var items = new T[reader.ReadInt32()];
        for (int start = 0; start < items.Length; start += SliceLength)
        {
            reader.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan(start, Math.Min(SliceLength, items.Length - start))));
        }

        return items;
    }
}
