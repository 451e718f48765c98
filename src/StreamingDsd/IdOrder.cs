namespace StreamingDsd;

/// <summary>Orders vertex ids by code point, which is also the order of their UTF-8 bytes.</summary>
internal readonly struct IdOrder : IComparer<string>
{
    public int Compare(string? x, string? y)
    {
        ReadOnlySpan<char> left = x, right = y;
        int shared = left.CommonPrefixLength(right);
        return shared == left.Length || shared == right.Length
            ? left.Length - right.Length
            : Weigh(left[shared]) - Weigh(right[shared]);
    }

    // A surrogate stands for a code point above every other UTF-16 unit.
    private static int Weigh(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;
}
