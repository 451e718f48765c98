using System.Globalization;

namespace StreamingDsd.Snowballs;

internal static class Tuning
{
    public static readonly bool OfferShed = Get("OFFER", 0) > 0;
    public static readonly bool CourtSeed = Get("COURT", 0) > 0;
    public static readonly int FewestChanges = (int)Get("FEWEST", 64);
    public static readonly int WorkPerChange = (int)Get("WORK", 32);
    public static readonly int MostPatience = (int)Get("PATIENCE", 2);
    public static readonly double LeastGain = Get("LEAST", 0.005);
    public static readonly double HastyGain = Get("HASTY", 0.02);
    public static readonly double FirstWeight = Get("FIRST", 0);

    private static double Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : fallback;
}
