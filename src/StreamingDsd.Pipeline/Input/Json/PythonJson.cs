using System.Text;
using System.Text.RegularExpressions;

namespace StreamingDsd.Pipeline.Input.Json;

/// <summary>
/// Python writes NaN and Infinity, which JSON lacks. They must not spoil a record that needs neither.
/// </summary>
internal static partial class PythonJson
{
    public static bool MayNeedMending(ReadOnlySpan<byte> json) =>
        json.IndexOf("NaN"u8) >= 0 || json.IndexOf("Infinity"u8) >= 0;

    /// <summary>The text with null in their place.</summary>
    public static byte[] Mend(byte[] json) => !MayNeedMending(json) ? json : Encoding.UTF8.GetBytes(
        StringOrConstant().Replace(
            Encoding.UTF8.GetString(json), part => part.Value is ['"', ..] ? part.Value : "null"));

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|-?Infinity|NaN
        """)]
    private static partial Regex StringOrConstant();
}
