namespace StreamingDsd.Snowballs;

/// <summary>All of a settled bag that cannot be worked out again from its graph.</summary>
/// <param name="Snowballs">Densest first.</param>
/// <param name="LastId">The highest snowball id given out.</param>
/// <param name="Schedule">When the next repack is due.</param>
internal sealed record BagState(SnowballState[] Snowballs, long LastId, RepackSchedule Schedule);

/// <summary>A saved <see cref="Snowball"/>, whose properties of the same names say what these mean.</summary>
internal sealed record SnowballState(long Id, int[] Members, int SweptDegree, long ChangesSinceSweep);
