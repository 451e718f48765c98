using System.IO.Compression;
using System.Text;
using CsCheck;
using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Sources;

namespace StreamingDsd.Pipeline.Tests.Input;

public class InputFileTests
{
    [Fact]
    public void Gzip_is_told_by_content_and_may_have_several_members() =>
        Assert.Equal("a>b c>d", Read([.. Gzip("a b\n"), .. Gzip("c d\n")]));

    [Fact]
    public void Gzip_that_is_cut_short_is_refused() =>
        Assert.Contains("cut short", Assert.Throws<BadInputException>(() => Read(Gzip("a b\nc d\n")[..^6])).Message);

    [Fact]
    public void A_zip_archive_is_read_if_it_holds_one_file()
    {
        Assert.Equal("a>b", Read(Zip("edges.txt", "__MACOSX/._edges.txt")));
        Assert.Contains("2 files", Assert.Throws<BadInputException>(() => Read(Zip("one", "two"))).Message);
    }

    [Fact]
    public void Lines_do_not_depend_on_where_reads_end() =>
        Gen.Select(Gen.String[Gen.Char["ab\r\n"], 0, 40], Gen.Int[1, 5]).Sample((text, readBytes) =>
        {
            using var input = new InputFile("in", new Trickle(Encoding.UTF8.GetBytes(text), readBytes));
            var reader = new LineReader(input);
            using var expected = new StringReader(text);
            while (reader.Fill())
            {
                while (reader.TryReadLine(out var line))
                {
                    Assert.Equal(expected.ReadLine(), Encoding.UTF8.GetString(line));
                }
            }

            Assert.Null(expected.ReadLine());
        }, seed: "0000000000a1", iter: 300, threads: 1);

    [Fact]
    public void Any_text_is_either_read_or_refused()
    {
        string[] pieces =
            ["a", "1", "-", ".", ",", ";", " ", "\t", "\"", "\n", "\n", "{", "}", ":", "é", "\"source\"", "time", "\\"];
        var random = new Random(1);
        for (int round = 0; round < 2000; round++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(30)));
            var source = new FileSource(
                Inputs.File(text), new InputOptions(), new BadRecords(skip: true, Inputs.Ignore), Inputs.Ignore);
            var error = Record.Exception(source.Events);
            Assert.True(error is null or BadInputException, $"{SafeText.Escape(text)} gave {error}");
        }
    }

    [Theory]
    [InlineData("12345\t67890\t1\t1700000000\n")]
    [InlineData("\"a\",\"b\",1,2024-05-06T07:08:09Z\n")]
    [InlineData("{\"source\":\"a\",\"target\":\"b\",\"time\":1700000000}\n")]
    public void Parsing_allocates_nothing_per_event(string line)
    {
        const int Lines = 50_000;
        var source = Inputs.Source(string.Concat(Enumerable.Repeat(line, Lines)));
        var batch = new EventBatch();
        var cancellation = TestContext.Current.CancellationToken;
        source.Read(batch, cancellation);

        long before = GC.GetAllocatedBytesForCurrentThread();
        do
        {
            batch.Clear();
        }
        while (source.Read(batch, cancellation));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Lines);
    }

    private static string Read(byte[] bytes) => Inputs.Source(new InputFile("in", new MemoryStream(bytes))).Events();

    private static byte[] Gzip(string text)
    {
        var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionMode.Compress))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }

    private static byte[] Zip(params string[] names)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (string name in names)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write("a b\n"u8);
            }
        }

        return bytes.ToArray();
    }

    private sealed class Trickle(byte[] bytes, int readBytes) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(readBytes, buffer.Length)]);
    }
}
