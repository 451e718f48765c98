using System.Collections.Concurrent;
using System.Diagnostics;

namespace StreamingDsd.Pipeline.Monitoring;

/// <summary>The last checkpoint that this process has written of each shard that it still owns.</summary>
internal sealed class CheckpointLog
{
    private readonly ConcurrentDictionary<string, Saved?> byShard = new(StringComparer.Ordinal);

    /// <summary>The time since the newest. The oldest would mislead: a quiet shard has nothing to save.</summary>
    public TimeSpan? Age => byShard.Max(shard => shard.Value?.At) is long at ? Stopwatch.GetElapsedTime(at) : null;

    public long? Bytes => byShard.Sum(shard => shard.Value?.Bytes) is > 0 and long sum ? sum : null;

    public long Failures { get; private set; }

    public void Expect(string shard) => byShard[shard] = null;

    public void Forget(string shard) => byShard.TryRemove(shard, out _);

    /// <summary>Notes an attempt; <paramref name="bytes"/> is null if it failed.</summary>
    public void Note(string shard, long? bytes)
    {
        if (bytes is not long size)
        {
            Failures++;
        }
        else if (byShard.TryGetValue(shard, out var former))
        {
            // The checkpoint of a handover is written after its shard has been forgotten, and must not bring it back.
            byShard.TryUpdate(shard, new Saved(Stopwatch.GetTimestamp(), size), former);
        }
    }

    private sealed record Saved(long At, long Bytes);
}
