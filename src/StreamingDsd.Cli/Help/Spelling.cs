namespace StreamingDsd.Cli.Help;

/// <summary>Finds the word that a user meant to type.</summary>
internal static class Spelling
{
    private const int ShortestStart = 3;
    private const int LettersPerSlip = 3;
    private const int MostSlips = 2;

    /// <summary>A question to end a message with, or nothing if no known word is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> known) => Ask(Nearest(typed, known));

    public static string Ask(string? meant) => meant is null ? "" : $" Did you mean '{meant}'?";

    /// <summary>The word fewest slips away, or else the first that starts so. Dashes and case are free.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        string bare = Bare(typed);
        int allowed = Math.Min(MostSlips, bare.Length / LettersPerSlip);
        var candidates = known.Select(word => (Word: word, Slips: Slips(bare, Bare(word)))).ToList();
        return candidates.Where(each => each.Slips <= allowed).OrderBy(each => each.Slips)
            .Concat(candidates.Where(each =>
                bare.Length >= ShortestStart && Bare(each.Word).StartsWith(bare, StringComparison.Ordinal)))
            .Select(each => each.Word)
            .FirstOrDefault();
    }

    private static string Bare(string word) => word.TrimStart('-').ToLowerInvariant();

    // A slip adds, drops or changes a letter, or swaps two neighbours: the optimal string alignment distance.
    private static int Slips(string typed, string word)
    {
        var slips = new int[typed.Length + 1, word.Length + 1];
        for (int i = 0; i <= typed.Length; i++)
        {
            for (int j = 0; j <= word.Length; j++)
            {
                slips[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(slips[i - 1, j], slips[i, j - 1]) + 1,
                        slips[i - 1, j - 1] + (typed[i - 1] == word[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && typed[i - 1] == word[j - 2] && typed[i - 2] == word[j - 1])
                {
                    slips[i, j] = Math.Min(slips[i, j], slips[i - 2, j - 2] + 1);
                }
            }
        }

        return slips[typed.Length, word.Length];
    }
}
