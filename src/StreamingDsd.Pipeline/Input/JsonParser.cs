using System.Numerics;
using System.Text;
using System.Text.Json;

namespace StreamingDsd.Pipeline.Input;

/// <summary>
/// Parses records that are JSON objects. A number is taken as it is written, so long ids stay whole. The name
/// <c>a.b</c> means the field of that name, or the field <c>b</c> of the object <c>a</c>.
/// </summary>
internal sealed class JsonParser : RecordParser
{
    private const int Source = 0, Target = 1, Time = 2, Weight = 3, Op = 4, Graph = 5;

    // Both are indexed by the constants above. The values are unescaped into the scratch buffer.
    private readonly byte[]?[] names;
    private readonly Range[] values = new Range[6];
    private readonly int wanted;
    private byte[] scratch = [];
    private int used;

    /// <summary>Looks for its fields among those of some sample records, and else expects the standard names.</summary>
    public JsonParser(InputOptions options, IEnumerable<byte[]> sample)
        : base(options)
    {
        string[] seen = [.. sample.SelectMany(FieldNames).Distinct()];
        var (source, target) = ColumnNames.FindEnds(seen);
        names =
        [
            Name(options.Source, source, "source"),
            Name(options.Target, target, "target"),
            options.TimeUse == TimeUse.Ignored ? null : Name(options.Time, ColumnNames.FindTime(seen), "time"),
            options.ReadsWeights ? Name(options.Weight, ColumnNames.FindWeight(seen), "weight") : null,
            Name(options.Op, ColumnNames.FindOp(seen), "op"),
            options.GraphColumn is string graph ? Name(graph, Columns.None, graph) : null,
        ];
        wanted = Enumerable.Range(0, names.Length).Sum(field => names[field] is null ? 0 : 1 << field);

        byte[] Name(string? given, int found, string standard)
        {
            int index = given is null ? found : ColumnNames.Find(seen, given);
            return Encoding.UTF8.GetBytes(index == Columns.None ? given ?? standard : seen[index]);
        }
    }

    public override string? Parse(ReadOnlySpan<byte> record, EventBatch batch, in Envelope envelope = default)
    {
        try
        {
            if (ReadValues(record) is string problem)
            {
                return problem;
            }
        }
        catch (JsonException error)
        {
            return $"the JSON is broken near byte {error.BytePositionInLine + 1}; each line must be one whole object";
        }
        catch (InvalidOperationException)
        {
            return "a JSON string is not valid Unicode; save the input as UTF-8";
        }

        return Value(Source).IsEmpty ? Missing(Source, "--source")
            : Value(Target).IsEmpty ? Missing(Target, "--target")
            : Add(Value(Source), Value(Target), Value(Time), Value(Weight), Value(Op), Value(Graph), envelope, batch);
    }

    private static string[] FieldNames(byte[] record)
    {
        try
        {
            using var document = JsonDocument.Parse(record);
            return [.. document.RootElement.EnumerateObject().Select(field => field.Name)];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // It is reported when its turn comes to be parsed.
            return [];
        }
    }

    private ReadOnlySpan<byte> Value(int field) => scratch.AsSpan(values[field]);

    private string Missing(int field, string option) =>
        $"the field {SafeText.Quote(names[field])} is missing or empty ({option} names another)";

    private string? ReadValues(ReadOnlySpan<byte> record)
    {
        if (scratch.Length < record.Length)
        {
            scratch = new byte[2 * record.Length];
        }

        Array.Clear(values);
        var reader = new Utf8JsonReader(record);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            return "the record is not a JSON object";
        }

        used = 0;
        if (ReadObject(ref reader, wanted, 0) is string problem)
        {
            return problem;
        }

        // Throws if anything follows the object.
        reader.Read();
        return null;
    }

    /// <summary>Reads the fields in a bit set, whose names lead to this object with their first bytes.</summary>
    private string? ReadObject(ref Utf8JsonReader reader, int fields, int matched)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var property = reader.ValueIsEscaped
                ? scratch.AsSpan(used, reader.CopyString(scratch.AsSpan(used)))
                : reader.ValueSpan;
            var (here, inside) = Identify(property, fields, matched);
            reader.Read();
            string? problem = null;
            if (here != 0 && reader.TokenType != JsonTokenType.Null)
            {
                problem = ReadValue(ref reader, here);
            }
            else if (inside != 0 && reader.TokenType == JsonTokenType.StartObject)
            {
                problem = ReadObject(ref reader, inside, matched + property.Length + 1);
            }
            else
            {
                reader.Skip();
            }

            if (problem is not null)
            {
                return problem;
            }
        }

        return null;
    }

    private string? ReadValue(ref Utf8JsonReader reader, int fields)
    {
        int start = used;
        switch (reader.TokenType)
        {
            case JsonTokenType.String:
                used += reader.CopyString(scratch.AsSpan(used));
                break;
            case JsonTokenType.Number:
                reader.ValueSpan.CopyTo(scratch.AsSpan(used));
                used += reader.ValueSpan.Length;
                break;
            default:
                byte[]? name = names[BitOperations.TrailingZeroCount(fields)];
                return $"the field {SafeText.Quote(name)} must be a string or a number";
        }

        for (; fields != 0; fields &= fields - 1)
        {
            values[BitOperations.TrailingZeroCount(fields)] = start..used;
        }

        return null;
    }

    /// <summary>Which of the fields a property is, and which lie inside it.</summary>
    private (int Here, int Inside) Identify(ReadOnlySpan<byte> property, int fields, int matched)
    {
        int here = 0, inside = 0;
        for (; fields != 0; fields &= fields - 1)
        {
            int field = BitOperations.TrailingZeroCount(fields);
            ReadOnlySpan<byte> rest = names[field].AsSpan(matched);
            if (rest.Length == property.Length)
            {
                here |= rest.SequenceEqual(property) ? 1 << field : 0;
            }
            else if (rest.Length > property.Length && rest[property.Length] == '.' && rest.StartsWith(property))
            {
                inside |= 1 << field;
            }
        }

        return (here, inside);
    }
}
