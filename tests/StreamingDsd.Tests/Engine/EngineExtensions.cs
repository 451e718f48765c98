namespace StreamingDsd.Tests.Engine;

internal static class EngineExtensions
{
    public static string[] Ids(string prefix, int count) =>
        [.. Enumerable.Range(0, count).Select(n => $"{prefix}{n:D4}")];

    public static IEnumerable<(string, string)> PairsOf(string[] ids) =>
        ids.SelectMany((u, i) => ids[..i].Select(v => (u, v)));

    public static void AddClique(this SnowballEngine engine, params string[] ids) => engine.AddAll(PairsOf(ids));

    public static void AddAll(this SnowballEngine engine, IEnumerable<(string U, string V)> pairs)
    {
        foreach ((string u, string v) in pairs)
        {
            engine.Add(u, v);
        }
    }

    public static void AddAtRandom(this SnowballEngine engine, string[] ids, int count, Random random) =>
        engine.AddAll(Enumerable.Range(0, count)
            .Select(_ => (ids[random.Next(ids.Length)], ids[random.Next(ids.Length)])));
}
