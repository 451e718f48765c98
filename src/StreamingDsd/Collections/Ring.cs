using System.Runtime.CompilerServices;

namespace StreamingDsd.Collections;

/// <summary>A first-in, first-out queue that can be read at any depth.</summary>
internal sealed class Ring<T>
    where T : unmanaged
{
    private T[] items = new T[4];
    private int head;

    public int Count { get; private set; }

    /// <summary>The item with <paramref name="depth"/> older ones before it.</summary>
    public T this[int depth] => items[(head + depth) & (items.Length - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enqueue(T item)
    {
        if (Count == items.Length)
        {
            (items, head) = (CopyTo(new T[2 * Count]), 0);
        }

        items[(head + Count++) & (items.Length - 1)] = item;
    }

    public T Dequeue()
    {
        T oldest = items[head];
        head = (head + 1) & (items.Length - 1);
        Count--;
        return oldest;
    }

    /// <summary>The items, oldest first.</summary>
    public T[] ToArray() => CopyTo(GC.AllocateUninitializedArray<T>(Count));

    private T[] CopyTo(T[] copy)
    {
        int beforeWrap = Math.Min(Count, items.Length - head);
        Array.Copy(items, head, copy, 0, beforeWrap);
        Array.Copy(items, 0, copy, beforeWrap, Count - beforeWrap);
        return copy;
    }
}
