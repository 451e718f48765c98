using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using StreamingDsd.Pipeline.Input;

namespace StreamingDsd.Pipeline.Sources.GraphFiles;

/// <summary>
/// A GML file: keys, each followed by a value or by a list in brackets. Vertices go by their labels if every node has
/// one of its own, and else by their ids. Only the end of the file settles that, so the edges are held until then.
/// </summary>
internal sealed partial class GmlSource(LineReader lines, InputOptions options, BadRecords badRecords)
    : GraphFileSource("GML", lines, options, badRecords)
{
    private const int SampleLines = 50;
    private const int ItemDepth = 2;

    private readonly Stack<string> openLists = new();
    private readonly Dictionary<string, string> item = [];
    private readonly Dictionary<string, int> vertices = [];
    private readonly Dictionary<int, string?> labels = [];
    private readonly List<(int Source, int Target, double Weight)> edges = [];
    private byte[][] names = [];
    private StringBuilder? openString;
    private string? key;
    private long itemLine;
    private bool hasGraph;

    /// <summary>Whether the input opens a graph, perhaps after keys such as <c>Creator</c>.</summary>
    public static bool Opens(ReadOnlySpan<byte> firstRecord, LineReader lines)
    {
        var word = new Words(firstRecord).Next();
        if (!word.StartsWith("graph"u8) && !word.SequenceEqual("Creator"u8) && !word.SequenceEqual("Version"u8))
        {
            return false;
        }

        var records = lines.Peek(SampleLines)
            .Select(line => Lines.WithoutByteOrderMark(line).ToArray())
            .Where(line => Lines.IsRecord(line));
        return Opening().IsMatch(string.Join('\n', records.Select(Encoding.UTF8.GetString)));
    }

    protected override string? Parse(ReadOnlySpan<byte> line)
    {
        // The format's own encoding is Latin-1, but most writers use UTF-8.
        ReadOnlySpan<char> rest = (Utf8.IsValid(line) ? Encoding.UTF8 : Encoding.Latin1).GetString(line);
        while (openString is null ? (rest = rest.TrimStart()) is [not '#', ..] : !rest.IsEmpty)
        {
            rest = rest[(openString is null ? ReadToken(rest) : ReadString(rest, openString))..];
        }

        openString?.Append(' ');
        return null;
    }

    protected override string? Finish()
    {
        bool usesLabels = labels.Count == vertices.Count
            && labels.Values.Where(label => !string.IsNullOrEmpty(label)).Distinct().Count() == vertices.Count;
        names = new byte[vertices.Count][];
        foreach (var (id, vertex) in vertices)
        {
            names[vertex] = Encoding.UTF8.GetBytes(usesLabels ? labels[vertex]! : id);
        }

        edges.ForEach(edge => Emit(edge.Source, edge.Target, edge.Weight));
        return openString is not null ? "the file ends inside a GML string"
            : openLists.TryPeek(out string? list) ? $"the file ends before the ] of {SafeText.Quote(list)}"
            : null;
    }

    protected override ReadOnlySpan<byte> Name(long vertex, bool isSource, Span<byte> room) => names[vertex];

    [GeneratedRegex("""\A\s*(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[(\s|\z|\]|\w+[\s\[])""")]
    private static partial Regex Opening();

    /// <returns>How many characters it took.</returns>
    private int ReadToken(ReadOnlySpan<char> text)
    {
        switch (text[0])
        {
            case '"':
                openString = new StringBuilder();
                return 1;
            case '[':
                OpenList();
                return 1;
            case ']':
                CloseList();
                return 1;
            default:
                int length = text.IndexOfAny(" \t[]\"") is >= 0 and int end ? end : text.Length;
                TakeWord(text[..length].ToString());
                return length;
        }
    }

    private int ReadString(ReadOnlySpan<char> text, StringBuilder value)
    {
        int quote = text.IndexOf('"');
        value.Append(quote < 0 ? text : text[..quote]);
        if (quote < 0)
        {
            return text.Length;
        }

        openString = null;
        TakeValue(WebUtility.HtmlDecode(value.ToString()));
        return quote + 1;
    }

    private void TakeWord(string word)
    {
        if (key is not null)
        {
            TakeValue(word);
        }
        else
        {
            key = char.IsLetter(word[0]) || word[0] == '_' ? word : throw NoKey(word);
        }
    }

    private void TakeValue(string value)
    {
        string name = key ?? throw NoKey(value);
        if (openLists.Count == ItemDepth)
        {
            item[name] = value;
        }

        key = null;
    }

    private void OpenList()
    {
        if (openLists.Count == 0 && key == "graph")
        {
            hasGraph = hasGraph ? throw Broken("a second GML graph starts. Keep one graph in a file.") : true;
        }

        openLists.Push(key ?? throw NoKey("["));
        key = null;
        if (openLists.Count == ItemDepth)
        {
            item.Clear();
            itemLine = LineNumber;
        }
    }

    private void CloseList()
    {
        if (key is not null)
        {
            throw Broken($"the GML key {SafeText.Quote(key)} has no value. Give it one.");
        }

        string list = openLists.TryPop(out string? open) ? open : throw Broken("this ] closes no GML list. Remove it.");
        if (openLists.Count == ItemDepth - 1 && openLists.Peek() == "graph")
        {
            Reject(itemLine, list switch { "node" => AddNode(), "edge" => AddEdge(), _ => null });
        }
    }

    private string? AddNode() =>
        Vertex("id") is not int vertex ? "the node has no id"
        : !labels.TryAdd(vertex, item.GetValueOrDefault("label"))
            ? $"two nodes have the id {SafeText.Quote(item["id"])}"
        : null;

    private string? AddEdge()
    {
        if (Vertex("source") is not int source || Vertex("target") is not int target)
        {
            return "the edge lacks a source or a target";
        }

        string weightKey = Options.Weight ?? (item.ContainsKey("weight") ? "weight" : "value");
        string? problem = ReadWeight(Encoding.UTF8.GetBytes(item.GetValueOrDefault(weightKey, "")), out double weight);
        if (problem is null)
        {
            edges.Add((source, target, weight));
        }

        return problem;
    }

    private int? Vertex(string field)
    {
        if (item.GetValueOrDefault(field) is not { Length: > 0 } id)
        {
            return null;
        }

        vertices.TryAdd(id, vertices.Count);
        return vertices[id];
    }

    private BadInputException NoKey(string found) =>
        Broken($"{SafeText.Quote(found)} stands where GML needs a key. Check the quotes and brackets before it.");
}
