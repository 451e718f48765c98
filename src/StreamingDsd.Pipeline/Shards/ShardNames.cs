using System.Text.RegularExpressions;

namespace StreamingDsd.Pipeline.Shards;

/// <summary>A shard's name is also that of its folder in the checkpoint directory.</summary>
internal static partial class ShardNames
{
    public static string OfPartition(int partition) => $"partition-{partition}";

    /// <summary>The folders of shards. A volume has others, such as a lost+found that only root may read.</summary>
    public static IEnumerable<string> FoldersIn(string directory) => Directory.Exists(directory)
        ? Directory.GetDirectories(directory).Where(path => Name().IsMatch(Path.GetFileName(path)))
        : [];

    [GeneratedRegex($@"^({Shard.Whole}|partition-[0-9]+)\z")]
    private static partial Regex Name();
}
