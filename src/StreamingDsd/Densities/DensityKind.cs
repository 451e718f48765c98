namespace StreamingDsd.Densities;

/// <summary>The families of <see cref="DensityMeasure"/>.</summary>
internal enum DensityKind
{
    Edge,
    Weight,

    /// <summary>A clique or another pattern of three or more vertices.</summary>
    Motif,
    Mean,
}
