using StreamingDsd.Windows;

namespace StreamingDsd.Loads;

/// <summary>The certificate of edge density, in which an edge weighs 1 however often it occurs.</summary>
internal sealed class EdgeCertificate(double within)
    : Certificate<long>(within, _ => LoadUnits.OfWeight<long>(1)), IPairObserver
{
    public void Open(int pair, int low, int high)
    {
        Reach(pair, high);
        Add(pair, low, high, LoadUnits.OfWeight<long>(1));
    }

    public void Close(int pair, int low, int high) => Subtract(pair, low, high, LoadUnits.OfWeight<long>(1));
}
