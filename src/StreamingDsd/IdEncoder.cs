using System.Text;
using StreamingDsd.Collections;

namespace StreamingDsd;

/// <summary>Turns two ids into an event, which lasts until the next call.</summary>
internal sealed class IdEncoder
{
    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    private byte[] encoded = [];

    public EdgeEvent Encode(string source, string target)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(target);
        Growth.Reach(ref encoded, StrictUtf8.GetMaxByteCount(source.Length + target.Length));
        int sourceLength = StrictUtf8.GetBytes(source, encoded);
        int targetLength = StrictUtf8.GetBytes(target, encoded.AsSpan(sourceLength));
        return new(encoded.AsSpan(0, sourceLength), encoded.AsSpan(sourceLength, targetLength));
    }
}
