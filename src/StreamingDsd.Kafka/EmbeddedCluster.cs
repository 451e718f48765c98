using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using Confluent.Kafka;
using StreamingDsd.Pipeline;

namespace StreamingDsd.Kafka;

/// <summary>
/// librdkafka's mock cluster, which speaks Kafka's protocol on loopback, to other processes too. It lives in memory,
/// inside a client, and a partition silently drops its oldest records past about 5 MiB.
/// </summary>
internal sealed partial class EmbeddedCluster : IDisposable
{
    public const string Library = "librdkafka";

    private readonly IProducer<Null, Null> host;

    // Confluent.Kafka picks one of several builds for the system, and the calls must go to that same one.
    static EmbeddedCluster() => NativeLibrary.SetDllImportResolver(typeof(EmbeddedCluster).Assembly, FindLoaded);

    public EmbeddedCluster(int brokers = 3)
    {
        BrokerCount = brokers;
        var config = new ProducerConfig();
        config.Set("test.mock.num.brokers", brokers.ToString(CultureInfo.InvariantCulture));
        host = new ProducerBuilder<Null, Null>(config).SetLogHandler((_, _) => { }).Build();

        // Confluent.Kafka wraps none of the mock's functions, and does not expose the client that they need.
        var client = typeof(Handle).GetProperty("LibrdkafkaHandle", BindingFlags.Instance | BindingFlags.NonPublic)!;
        Handle = ClusterOf(((SafeHandle)client.GetValue(host.Handle)!).DangerousGetHandle());
        Brokers = Marshal.PtrToStringUTF8(Bootstraps(Handle))!;

        // A new group would otherwise wait three seconds for more members.
        SetInitialRebalanceDelay(Handle, milliseconds: 100);
    }

    /// <summary>The addresses, as <c>bootstrap.servers</c> takes them.</summary>
    public string Brokers { get; }

    /// <summary>The brokers' ids run from 1 to this.</summary>
    public int BrokerCount { get; }

    /// <summary>The <c>rd_kafka_mock_cluster_t</c>.</summary>
    public nint Handle { get; }

    /// <summary>Resolves <see cref="Library"/> to the build that this process has loaded.</summary>
    public static nint FindLoaded(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        using var process = Process.GetCurrentProcess();
        var loaded = process.Modules.Cast<ProcessModule>().FirstOrDefault(
            module => Path.GetFileNameWithoutExtension(module.FileName).EndsWith(name, StringComparison.Ordinal));
        return loaded is null ? 0 : NativeLibrary.Load(loaded.FileName);
    }

    public void CreateTopic(string name, int partitions)
    {
        var result = CreateTopic(Handle, name, partitions, BrokerCount);
        if (result != ErrorCode.NoError)
        {
            throw new RunFailedException($"the embedded broker cannot create '{name}': {result.GetReason()}");
        }
    }

    public void Dispose() => host.Dispose();

    [LibraryImport(Library, EntryPoint = "rd_kafka_handle_mock_cluster")]
    private static partial nint ClusterOf(nint client);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_cluster_bootstraps")]
    private static partial nint Bootstraps(nint cluster);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_group_initial_rebalance_delay_ms")]
    private static partial void SetInitialRebalanceDelay(nint cluster, int milliseconds);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_topic_create", StringMarshalling = StringMarshalling.Utf8)]
    private static partial ErrorCode CreateTopic(nint cluster, string name, int partitions, int replicas);
}
