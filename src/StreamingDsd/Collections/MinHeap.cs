using System.Runtime.CompilerServices;

namespace StreamingDsd.Collections;

/// <summary>Hands out integers in the order of their keys.</summary>
/// <remarks>
/// Unlike <see cref="PriorityQueue{TElement, TPriority}"/> it chooses between two children by arithmetic. Keys come in
/// no order that a processor can predict, and wrong guesses were most of that queue's cost.
/// </remarks>
internal sealed class MinHeap
{
    // The root is at 1, and the children of i are at 2i and 2i + 1.
    private (long Key, int Item)[] entries = [];
    private int count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item, long key)
    {
        Growth.Reach(ref entries, ++count);
        Rise(entries, count, (key, item));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out int item)
    {
        if (count == 0)
        {
            item = default;
            return false;
        }

        // The hole sinks to a leaf, and the last entry, which belongs near the leaves, rises from there.
        var heap = entries;
        item = heap[1].Item;
        var last = heap[count];
        int hole = 1, left = --count;
        for (int child = 2; child < left; hole = child, child *= 2)
        {
            child += heap[child + 1].Key < heap[child].Key ? 1 : 0;
            heap[hole] = heap[child];
        }

        if (2 * hole == left)
        {
            heap[hole] = heap[left];
            hole = left;
        }

        Rise(heap, hole, last);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rise((long Key, int Item)[] heap, int hole, (long Key, int Item) entry)
    {
        for (; hole > 1 && entry.Key < heap[hole / 2].Key; hole /= 2)
        {
            heap[hole] = heap[hole / 2];
        }

        heap[hole] = entry;
    }
}
