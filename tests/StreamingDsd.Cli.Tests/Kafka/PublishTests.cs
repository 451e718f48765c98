namespace StreamingDsd.Cli.Tests.Kafka;

public sealed class PublishTests : IDisposable
{
    private readonly Broker broker = new();

    public void Dispose() => broker.Dispose();

    [Fact]
    public async Task Times_weights_and_ops_arrive_exactly_and_in_order()
    {
        string topic = broker.CreateTopic(partitions: 3);
        var outcome = await Publish(
            topic, "--rate 1000", "from,to,amount,time,op\n007,b,0.1,1700000000.0000001,+\nb,c,,-1.5,\n007,b,,9,-\n");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("first of 3 partitions", outcome.Errors);
        Assert.Equal(
            [
                """{"source":"007","target":"b","time":1700000000.0000001,"weight":0.1}""",
                """{"source":"b","target":"c","time":-1.5}""",
                """{"source":"007","target":"b","time":9,"op":"delete"}""",
            ],
            broker.ReadAll(topic).Select(record => record.Message.Value));
    }

    [Fact]
    public async Task Each_graph_is_a_key_and_keeps_to_one_partition()
    {
        string topic = broker.CreateTopic(partitions: 4);
        string rows = string.Concat(Enumerable.Range(0, 100).Select(n => $"t{n % 10},a{n},b\n"));
        await Publish(topic, "--graph-by tenant", "tenant,source,target\n" + rows);

        var graphs = broker.ReadAll(topic).ToLookup(record => record.Message.Key, record => record.Partition.Value);
        Assert.Equal(Enumerable.Repeat(10, 10), graphs.Select(graph => graph.Count()));
        Assert.All(graphs, graph => Assert.Single(graph.Distinct()));
        Assert.True(graphs.DistinctBy(graph => graph.First()).Count() > 1);
    }

    [Fact]
    public async Task A_bad_record_stops_it_and_the_message_says_what_was_sent()
    {
        string topic = broker.CreateTopic();
        var outcome = await Publish(topic, "--on-error fail", "a,b\nc,d\ne\nf,g\n");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("line 3", outcome.Errors);
        Assert.Contains("The 2 events before it", outcome.Errors);
        Assert.Equal(2, broker.ReadAll(topic).Count);
    }

    [Fact]
    public async Task Brokers_that_are_down_are_a_failure_with_a_remedy()
    {
        broker.Faults.Down();
        var outcome = await Publish("t", "--on-error fail", "a,b\n");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("no broker answers", outcome.Errors);
    }

    private Task<Outcome> Publish(string topic, string options, string input) =>
        Dsd.Run($"publish - --brokers {broker.Address} --topic {topic} {options}", input);
}
