namespace StreamingDsd.Snowballs;

/// <summary>Hears of each repack on the engine's thread. In a small graph that is often, so it must be quick.</summary>
internal interface IRepackObserver
{
    void OnRepackStarting();

    void OnRepacked();
}
