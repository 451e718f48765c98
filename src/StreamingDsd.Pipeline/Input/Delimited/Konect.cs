using System.Text;
using StreamingDsd.Pipeline.Input.Bytes;

namespace StreamingDsd.Pipeline.Input.Delimited;

/// <summary>The first line of a KONECT file, as in <c>% bip unweighted</c>.</summary>
internal sealed record Konect(bool IsBipartite, bool IsDynamic)
{
    /// <summary>The third column is never the time. In a dynamic network it adds with +1 and deletes with -1.</summary>
    public string[] ColumnNames => ["source", "target", IsDynamic ? "op" : "weight", "time"];

    public static Konect? From(Preamble preamble) =>
        preamble.FirstComments is [[(byte)'%', ..] comment, ..]
        && Encoding.UTF8.GetString(comment).Split(['%', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            is ["sym" or "asym" or "bip", ..] and { Length: <= 3 } words
            ? new(words[0] == "bip", words.Contains("dynamic"))
            : null;
}
