using System.Globalization;

namespace StreamingDsd.Snowballs;

internal static class Tuning
{
    public static readonly bool OfferShed = Get("OFFER", 0) > 0;
    public static readonly double Steal = Get("STEAL", 4);
    public static readonly bool CourtSeed = Get("COURT", 0) > 0;
    public static readonly int FewestChanges = (int)Get("FEWEST", 16);
    public static readonly int WorkPerChange = (int)Get("WORK", 4);
    public static readonly int Margin = (int)Get("MARGIN", 3);

    private static double Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : fallback;
}
