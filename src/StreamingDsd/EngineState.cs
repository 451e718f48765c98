using StreamingDsd.Snowballs;
using StreamingDsd.Windows;

namespace StreamingDsd;

/// <summary>A copy of an engine between two events, from which another can go on with the same results.</summary>
/// <param name="Top">How many snowballs it keeps.</param>
/// <param name="Window">The size of its window.</param>
/// <param name="Contents">What the window holds, with the vertices oldest first.</param>
/// <param name="Bag">The snowballs.</param>
internal sealed record EngineState(int Top, Window Window, WindowState Contents, BagState Bag);
