using StreamingDsd.Cores;

namespace StreamingDsd.Snowballs;

/// <summary>When the next repack is due, counted in edge changes and never by the clock.</summary>
/// <param name="ChangesLeft">How many changes among contenders must still happen.</param>
/// <param name="Patience">How many times the interval has been doubled because repacks gained nothing.</param>
internal record struct RepackSchedule(long ChangesLeft, int Patience);

/// <summary>Local moves drift. Now and then this packs the window afresh, and keeps the result if it is better.</summary>
/// <remarks>No promise depends on a repack, so one can always wait until enough changes have paid for it.</remarks>
internal sealed class Repacker(int top, CoreGraph cores, Partition partition, Seeder seeder)
{
    private readonly Packer packer = new(top, cores, partition, seeder.Finder);
    private readonly Packing densest = new();
    private readonly Packing maxCores = new();
    private readonly Succession<Snowball> succession = new();
    private readonly List<Snowball> former = [];
    private RepackSchedule schedule = new(Tuning.FewestChanges, 0);

    public RepackSchedule Schedule { get => schedule; set => schedule = value; }

    public bool IsDue => schedule.ChangesLeft <= 0;

    public long Count { get; private set; }

    public void CountChange() => schedule.ChangesLeft--;

    public void Repack(Density weakest)
    {
        long workBefore = packer.Work;
        packer.Pack(densest, SeedRule.Densest, weakest.Ceiling);
        packer.Pack(maxCores, SeedRule.MaxCore, weakest.Ceiling);
        Packing best = ScoreOf(maxCores) > ScoreOf(densest) ? maxCores : densest;
        double gain = (ScoreOf(best) / PresentScore()) - 1;
        if (gain > Tuning.LeastGain)
        {
            Adopt(best);
        }

        int patience = Math.Clamp(schedule.Patience + (gain > Tuning.HastyGain ? -1 : 1), 0, Tuning.MostPatience);
        long changes = Math.Max(Tuning.FewestChanges, (packer.Work - workBefore) / Tuning.WorkPerChange);
        schedule = new(changes << patience, patience);
        Count++;
    }

    private static double ScoreOf(Packing packing)
    {
        double sum = 0, first = 0;
        foreach (Piece piece in packing.Pieces)
        {
            sum += piece.Density.Value;
            first = Math.Max(first, piece.Density.Value);
        }

        return sum + (Tuning.FirstWeight * first);
    }

    private double PresentScore()
    {
        double sum = 0;
        foreach (Snowball snowball in partition.Ranking.All)
        {
            sum += snowball.Density.Value;
        }

        return sum + (partition.Ranking.Count == 0 ? 0 : Tuning.FirstWeight * partition.Ranking[0].Density.Value);
    }

    private void Adopt(Packing packing)
    {
        ReadOnlySpan<Piece> pieces = packing.Pieces;
        succession.Start(pieces.Length);
        for (int i = 0; i < pieces.Length; i++)
        {
            foreach ((Snowball owner, int shared) in seeder.CountOwners(packing.VerticesOf(pieces[i])))
            {
                succession.Consider(i, pieces[i].Size, owner, owner.Id, owner.Members.Count, shared);
            }
        }

        succession.Decide();
        former.AddRange(partition.Ranking.All);
        for (int i = 0; i < pieces.Length; i++)
        {
            seeder.Form(packing.VerticesOf(pieces[i]), succession.PredecessorOf(i));
        }

        foreach (Snowball snowball in former)
        {
            if (!succession.HasSuccessor(snowball))
            {
                partition.Dissolve(snowball);
            }
        }

        former.Clear();
    }
}
