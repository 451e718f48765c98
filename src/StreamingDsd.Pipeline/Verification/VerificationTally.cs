using System.Text.Json.Nodes;

namespace StreamingDsd.Pipeline.Verification;

/// <summary>What the checks so far have found. It is immutable, so any thread may read it.</summary>
internal sealed record VerificationTally
{
    public long Checks { get; private init; }

    public long Failures { get; private init; }

    /// <summary>Checks that compared rank 1 with the optimum or with a bound on it.</summary>
    public long Compared { get; private init; }

    /// <summary>Of those, the ones that had time only for the bound, and so understate the share.</summary>
    public long Bounded { get; private init; }

    public double LastShare { get; private init; } = double.NaN;

    public double WorstShare { get; private init; } = 1;

    public double MeanShare => SumOfShares / Compared;

    private double SumOfShares { get; init; }

    public VerificationTally With(bool hasFailed, (double Share, bool IsExact)? comparison)
    {
        var counted = this with { Checks = Checks + 1, Failures = Failures + (hasFailed ? 1 : 0) };
        return comparison is not var (share, isExact) ? counted : counted with
        {
            Compared = Compared + 1,
            Bounded = Bounded + (isExact ? 0 : 1),
            LastShare = share,
            WorstShare = Math.Min(WorstShare, share),
            SumOfShares = SumOfShares + share,
        };
    }

    public JsonObject ToJson() => new()
    {
        ["checks"] = Checks,
        ["failures"] = Failures,
        ["meanShare"] = Compared == 0 ? null : MeanShare,
        ["worstShare"] = Compared == 0 ? null : WorstShare,
    };

    public override string ToString() =>
        $"{Checks} {(Checks == 1 ? "check" : "checks")}, {Failures} failed"
        + (Compared == 0 ? "" : $"; rank 1 had {MeanShare * 100:F1}% of the optimum on average")
        + (Compared == 0 ? "" : $", {WorstShare * 100:F1}% at worst")
        + (Bounded == 0 ? "" : $" (or more: {Bounded} had time only for a bound on it)");
}
