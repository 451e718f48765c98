using StreamingDsd.Pipeline.Monitoring;

namespace StreamingDsd.Pipeline.Tests.Monitoring;

public sealed class CheckpointLogTests
{
    private readonly CheckpointLog log = new();

    [Fact]
    public void The_size_is_that_of_the_last_checkpoint_of_every_shard()
    {
        Array.ForEach(["a", "b", "unsaved"], log.Expect);

        log.Note("a", 100);
        log.Note("b", 20);
        log.Note("a", 300);
        log.Note("b", bytes: null);

        Assert.Equal((320, 1), (log.Bytes, log.Failures));
        Assert.NotNull(log.Age);
    }

    [Fact]
    public void A_shard_that_was_handed_over_leaves_no_checkpoint_to_grow_old()
    {
        log.Expect("a");
        log.Note("a", 100);

        log.Forget("a");
        log.Note("a", 200);

        Assert.Equal((null, null), (log.Age, log.Bytes));
    }
}
