using System.Text;
using System.Text.Json;

namespace StreamingDsd.Pipeline.Input;

/// <summary>Parses records that are JSON objects. A number is taken as it is written, so long ids stay whole.</summary>
internal sealed class JsonParser : RecordParser
{
    private const int Source = 0, Target = 1, Time = 2, Weight = 3, Op = 4;

    // Both are indexed by the constants above. The values are unescaped into the scratch buffer.
    private readonly byte[]?[] names;
    private readonly Range[] values = new Range[5];
    private byte[] scratch = [];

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
            options.UsesWeights ? Name(options.Weight, ColumnNames.FindWeight(seen), "weight") : null,
            Name(options.Op, ColumnNames.FindOp(seen), "op"),
        ];

        byte[] Name(string? given, int found, string standard)
        {
            int index = given is null ? found : ColumnNames.Find(seen, given);
            return Encoding.UTF8.GetBytes(index == Columns.None ? given ?? standard : seen[index]);
        }
    }

    public override string? Parse(ReadOnlySpan<byte> record, EventBatch batch)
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
            : Add(Value(Source), Value(Target), Value(Time), Value(Weight), Value(Op), batch);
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

        int used = 0;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            int field = Identify(ref reader);
            reader.Read();
            if (field == Columns.None || reader.TokenType == JsonTokenType.Null)
            {
                reader.Skip();
                continue;
            }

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
                    return $"the field {SafeText.Quote(names[field])} must be a string or a number";
            }

            values[field] = start..used;
        }

        // Throws if anything follows the object.
        reader.Read();
        return null;
    }

    private int Identify(ref Utf8JsonReader reader)
    {
        for (int field = 0; field < names.Length; field++)
        {
            if (names[field] is byte[] name && reader.ValueTextEquals(name))
            {
                return field;
            }
        }

        return Columns.None;
    }
}
