using StreamingDsd.Pipeline.Input;
using StreamingDsd.Pipeline.Sources;

namespace StreamingDsd.Pipeline.Tests.Input;

public class FormatTests
{
    private static readonly InputOptions Timed = new() { TimeUse = TimeUse.Required };

    [Theory]
    [InlineData("1 2\n2 3\n")]
    [InlineData("  1   2 \n2\t3")]
    [InlineData("1\t2\r\n2 3\r\n")]
    [InlineData("1,2\r2,3\r")]
    [InlineData("1 2\t9\n2 3\t9\n")]
    [InlineData("1;2;0,5\n2;3;1,5\n")]
    [InlineData("1|2\n2|3\n")]
    [InlineData("1 , 2,,\n,,,\n\"2\" ,\"3\",,\n")]
    [InlineData("# note\n\n% note\n1 2\n  # note\n2 3\n")]
    [InlineData("\uFEFFsource,target\n1,2\n\uFEFFsource,target\n2,3\n")]
    [InlineData("Note,To,From\nx,2,1\ny,3,2\n")]
    [InlineData("buyer seller\n1 2\n2 3\n")]
    [InlineData("{\"source\":1,\"target\":\"2\",\"x\":{\"source\":[9]}}\n{\"target\":3,\"source\":\"\\u0032\"}\n")]
    [InlineData("{\"Src\":1,\"Dst\":2,\"time\":null}\n{\"Src\":2,\"Dst\":3}\n")]
    public void The_same_edges_are_read_however_they_are_written(string text) =>
        Assert.Equal("1>2 2>3", Inputs.Source(text).Events());

    [Theory]
    [InlineData("x#1,x#2\n", "x#1>x#2")]
    [InlineData("007 7\n7 7.0\n", "007>7 7>7.0")]
    [InlineData("alice,bob\ncarol,42\n", "alice>bob carol>42")]
    [InlineData("a,b\n1,2\n2,a\n", "a>b 1>2 2>a")]
    [InlineData("New York\tSão Paulo\n", "New York>São Paulo")]
    [InlineData("\"Lee, A\",\"say \"\"hi\"\"\"\n", "Lee, A>say \"hi\"")]
    [InlineData("auth|1 auth|2\n", "auth|1>auth|2")]
    [InlineData("{1-A},{2-B}\n", "{1-A}>{2-B}")]
    [InlineData("{\"source\":36893488147419103232,\"target\":1.0}\n", "36893488147419103232>1.0")]
    public void Ids_are_text_and_the_first_edge_is_no_header(string text, string expected) =>
        Assert.Equal(expected, Inputs.Source(text).Events());

    [Theory]
    [InlineData("a b 5\n", false, "a>b")]
    [InlineData("a b 5\n", true, "a>b@5")]
    [InlineData("a b 9 5\n", false, "a>b@5")]
    [InlineData("a b 9 red\n", false, "a>b")]
    [InlineData("src,dst,timestamp\na,b,5.25\n", false, "a>b@5.25")]
    [InlineData("a,b,-5\n", true, "a>b@-5")]
    [InlineData("a,b,1970-01-01T01:00:05+01:00\n", true, "a>b@5")]
    [InlineData("a,b,1970-01-01 00:01:00.5\n", true, "a>b@60.5")]
    [InlineData("a,b,1970-01-02\n", true, "a>b@86400")]
    public void Times_are_found_by_name_or_by_position(string text, bool needed, string expected) =>
        Assert.Equal(expected, Inputs.Source(text, needed ? Timed : null).Events());

    [Fact]
    public void Options_pick_columns_by_name_or_number()
    {
        var options = new InputOptions { Source = "P", Target = "1", Time = "at", Op = "what" };
        Assert.Equal("b>a@1 -b>a@2", Inputs.Source("q,p,at,what\na,b,1,+\na,b,2,DELETE\n", options).Events());
    }

    [Theory]
    [InlineData("buyer,shop\nu1,s1\nu2,s1\nu3,s2\n", "1", "u1>s1 u2>s1 u3>s2")]
    [InlineData("row,shop,buyer\n1,x,a\n2,y,b\n", "3", "a>x b>y")]
    public void A_header_of_unknown_names_is_no_edge(string text, string source, string expected) =>
        Assert.Equal(expected, Inputs.Source(text, new InputOptions { Source = source, Target = "2" }).Events());

    [Fact]
    public void A_missing_op_adds() =>
        Assert.Equal("a>b -a>b", Inputs.Source("a b\na b -\n", new InputOptions { Op = "3" }).Events());

    [Theory]
    [InlineData(true, "c>d")]
    [InlineData(false, "from>to c>d")]
    public void The_user_can_settle_the_header(bool hasHeader, string expected) =>
        Assert.Equal(expected, Inputs.Source("from,to\nc,d\n", new InputOptions { HasHeader = hasHeader }).Events());

    [Theory]
    [InlineData("a,b,1\r\n\r\nc\r\n", "line 3: the target is missing")]
    [InlineData("a,b,1\n,c,2\n", "line 2: the source is missing")]
    [InlineData("a b 1\nNew York c 2\n", "line 2: there are 4 fields")]
    [InlineData("a,b,1\n\"c,d,2\n", "line 2: a quoted field")]
    [InlineData("a,b,1\nc,d\n", "line 2: the time is missing")]
    [InlineData("a,b,1\nc,d,01/02/2024\n", "line 2: the time '01/02/2024' is neither")]
    [InlineData("a,b,1\nc,d,1700000000000000000\n", "line 2: the time '1700000000000000000' is more than a day")]
    [InlineData("from,to,time,op\na,b,1,\u001b[2J\n", @"line 2: the op '\u001B[2J'")]
    [InlineData("a,b\n", "no column is known to hold them")]
    [InlineData("who,whom,time\n1,2,3\n", "The columns are 'who', 'whom', 'time'. Pass --source and --target")]
    [InlineData("{\"source\":1,\"target\":2,\"time\":3}{}\n", "line 1: the JSON is broken")]
    [InlineData("{\"source\":[],\"target\":2}\n", "'source' must be a string or a number")]
    [InlineData("{\"source\":\"\\ud800\",\"target\":2}\n", "not valid Unicode")]
    [InlineData("{\"a\":1,\"b\":2}\n", "the field 'source' is missing")]
    [InlineData("%%MatrixMarket matrix\n3 3 1\n", "Matrix Market")]
    [InlineData("[{\"source\":1,\"target\":2}]", "a JSON array")]
    public void Bad_input_is_refused_with_its_place_and_cause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadInputException>(Inputs.Source(text, Timed).Events).Message);

    [Fact]
    public void Skipped_records_are_counted_and_the_rest_is_read()
    {
        byte[] overlong = [.. Enumerable.Repeat((byte)'x', 3 * LineReader.MaxLineBytes)];
        using var input = new InputFile(
            "in", new MemoryStream([.. "title\na,b\n"u8, 0xE9, .. ",b\n"u8, .. overlong, .. ",y\nc,d\ne"u8]));
        var notices = new List<string>();
        var badRecords = new BadRecords(skip: true, notices.Add);

        Assert.Equal("a>b c>d", new FileSource(input, new InputOptions(), badRecords, notices.Add).Events());
        Assert.Equal(4, badRecords.Count);
        Assert.Equal(["in, line 1", "in, line 3", "in, line 4", "in, line 6"], notices.Select(n => n.Split(':')[0]));
    }
}
