namespace StreamingDsd.Pipeline.Generation;

/// <summary>An event of a synthetic stream.</summary>
/// <param name="Source">The number of one end.</param>
/// <param name="Target">The number of the other end; never the same.</param>
/// <param name="Ticks">The time as UTC ticks. It never goes back.</param>
/// <param name="Cents">The amount, in hundredths.</param>
internal readonly record struct GeneratedEvent(long Source, long Target, long Ticks, int Cents);

/// <summary>
/// Makes the stream that a recipe describes: background traffic with rings planted in it, one after another. Memory
/// does not grow with the stream. Published streams are remade from their seeds, so the order of the random draws
/// here is part of the format.
/// </summary>
internal sealed class StreamGenerator
{
    private readonly StreamRecipe _recipe;
    private readonly SplitMix _random;
    private readonly Population _population;
    private readonly long _lastPosition;
    private long _ticks = StreamRecipe.Start.UtcTicks;

    // The ring that is active or due next, the index of its next event, and where that event falls.
    private PlantedRing? _ring;
    private int _ringEvent;
    private long _ringDue = long.MaxValue;

    public StreamGenerator(StreamRecipe recipe)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(recipe.Vertices, 2);
        ArgumentOutOfRangeException.ThrowIfLessThan(recipe.RingSize, StreamRecipe.MinRingSize);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(recipe.RingsPerPeriod, recipe.RingsThatFit);
        _recipe = recipe;
        _random = new SplitMix(recipe.Seed);
        _population = new Population(recipe, _random);
        _lastPosition = recipe.Events ?? long.MaxValue;
        if (recipe.RingsPerPeriod > 0)
        {
            PlanRing(0);
        }
    }

    /// <summary>Raised while a ring's first event is made: the ground truth.</summary>
    public event Action<PlantedRing>? RingStarted;

    /// <summary>How many events have been made.</summary>
    public long Position { get; private set; }

    /// <summary>Makes the next event; false at the end of the stream.</summary>
    public bool TryNext(out GeneratedEvent next)
    {
        if (Position == _lastPosition)
        {
            next = default;
            return false;
        }

        Position++;
        _ticks = Math.Min(_ticks + _random.Below((2 * _recipe.Gap.Ticks) + 1), DateTimeOffset.MaxValue.UtcTicks);
        next = Position == _ringDue ? NextOfRing(_ring!) : NextOfBackground();
        return true;
    }

    private GeneratedEvent NextOfBackground()
    {
        (long source, long target) = _population.DrawPair(Position);

        // A Pareto tail from 5 to 5,000: half of the amounts are under 10, one in a hundred is over 450.
        return new(source, target, _ticks, (int)(500_000_000 / (1_000 + _random.Below(999_001L))));
    }

    private GeneratedEvent NextOfRing(PlantedRing ring)
    {
        if (_ringEvent == 0)
        {
            RingStarted?.Invoke(ring);
        }

        (long source, long target) = ring.DrawPair(_ringEvent++, _random);
        if (_ringEvent < ring.EventCount)
        {
            _ringDue = ring.PositionOf(_ringEvent);
        }
        else
        {
            PlanRing(ring.Number);
        }

        // Just under 10,000, as in payments structured to stay below a reporting threshold.
        return new(source, target, _ticks, 900_000 + _random.Below(100_000));
    }

    // Each ring has an equal share of the period to itself. One planned past the end of the stream never starts.
    private void PlanRing(long ringsBefore)
    {
        long after = ShareBegins(ringsBefore), room = ShareBegins(ringsBefore + 1) - after;
        int size = _recipe.RingSize - _recipe.RingSizeSpread + _random.Below((2 * _recipe.RingSizeSpread) + 1);
        bool isFresh = ringsBefore % 2 == 0 || !_population.CanRecruit(size);
        long[] members = isFresh
            ? [.. Enumerable.Range(0, size).Select(_ => _population.Newcomer())]
            : _population.Recruit(size, after);
        _ring = new PlantedRing(ringsBefore + 1, members, isFresh, after, room, _random);
        (_ringEvent, _ringDue) = (0, _ring.Start);
    }

    private long ShareBegins(long ringsBefore) => (long)((Int128)_recipe.Period * ringsBefore / _recipe.RingsPerPeriod);
}
