using System.Buffers;
using System.Text;

namespace StreamingDsd.Windows;

/// <summary>Vertex ids as UTF-8, end to end in one buffer.</summary>
/// <param name="Bytes">All the ids.</param>
/// <param name="Ends">Where each id ends in <paramref name="Bytes"/>.</param>
internal sealed record IdList(ReadOnlyMemory<byte> Bytes, int[] Ends)
{
    public int Count => Ends.Length;

    public ReadOnlySpan<byte> this[int index] => Bytes.Span[(index == 0 ? 0 : Ends[index - 1])..Ends[index]];

    public static IdList Of(ReadOnlySpan<int> keys, Func<int, ReadOnlySpan<byte>> idOf)
    {
        var bytes = new ArrayBufferWriter<byte>((8 * keys.Length) + 1);
        int[] ends = new int[keys.Length];
        for (int i = 0; i < ends.Length; i++)
        {
            bytes.Write(idOf(keys[i]));
            ends[i] = bytes.WrittenCount;
        }

        return new(bytes.WrittenMemory, ends);
    }

    public string TextOf(int index) => Encoding.UTF8.GetString(this[index]);
}
