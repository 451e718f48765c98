using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StreamingDsd.Collections;

/// <summary>Helpers for the flat arrays and scratch lists that hold all of the engine's state.</summary>
internal static class Growth
{
    /// <summary>Grows the array until <paramref name="index"/> is in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reach<T>(ref T[] array, int index)
    {
        if (index >= array.Length)
        {
            Grow(ref array, index);
        }
    }

    /// <summary>The list's items, valid until it next grows.</summary>
    public static Span<T> AsSpan<T>(this List<T> list) => CollectionsMarshal.AsSpan(list);

    /// <summary>Keeps the first <paramref name="count"/> items.</summary>
    public static void Truncate<T>(this List<T> list, int count) => CollectionsMarshal.SetCount(list, count);

    // Large arrays grow by a quarter: their slack is a large share of the memory per event.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Grow<T>(ref T[] array, int index) =>
        Array.Resize(ref array, index + Math.Max(4, index < 1 << 15 ? index : index / 4));
}
