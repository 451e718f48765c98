using System.Globalization;

namespace StreamingDsd.Pipeline.Input;

/// <summary>Which 0-based column of a table holds each field.</summary>
internal readonly record struct Columns(int Source, int Target, int Time, int Weight, int Op, int Graph)
{
    public const int None = -1;

    public int Last => Math.Max(Math.Max(Math.Max(Source, Target), Graph), Math.Max(Math.Max(Time, Weight), Op));

    public static bool IsNumber(string column, out int number) =>
        int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out number);

    /// <summary>Lists the columns that are read, by their names or else by their numbers.</summary>
    public string Describe(string[] header)
    {
        (string Role, int Index)[] roles =
            [("source", Source), ("target", Target), ("weight", Weight), ("op", Op), ("graph", Graph), ("time", Time)];
        return string.Join(", ", roles.Where(role => role.Index != None).Select(role =>
            $"{role.Role} {(role.Index < header.Length ? SafeText.Quote(header[role.Index]) : role.Index + 1)}"));
    }

    /// <summary>Takes the columns that the options name, and finds the others by name or by position.</summary>
    /// <param name="options">What the user said.</param>
    /// <param name="header">The column names; empty without a header.</param>
    /// <param name="width">How many columns there are.</param>
    public static Columns Choose(InputOptions options, string[] header, int width)
    {
        if (width < 2)
        {
            throw Refusal("an edge needs two columns", "Check --header, --skip-lines and --delimiter");
        }

        var taken = new HashSet<int>();
        int source = Given("--source", options.Source), target = Given("--target", options.Target);
        int time = Given("--time", options.Time), op = Given("--op", options.Op);
        int weight = Given("--weight", options.Weight);

        // The graph may share a column, as when each sender has a graph of its own.
        int graph = Find("--graph-by", options.GraphColumn);

        var usual = ColumnNames.FindEnds(header);
        (source, target) = (Or(source, usual.Source), Or(target, usual.Target));
        (time, op) = (Or(time, ColumnNames.FindTime(header)), Or(op, ColumnNames.FindOp(header)));
        weight = Or(weight, options.ReadsWeights ? ColumnNames.FindWeight(header) : None);
        if (header.Length <= 2)
        {
            // Positions are counted without a column that holds only the graph.
            int[] at = [.. Enumerable.Range(0, width).Where(i => i != graph || taken.Contains(i) || width == 2)];
            (source, target) = (Or(source, at[0]), Or(target, at[1]));
            if (at.Length == 2)
            {
                (source, target) = (Or(source, at[1]), Or(target, at[0]));
            }

            time = Or(time, at.Length == 4 ? at[3] : None);
            time = Or(time, at.Length is 3 or 4 && options.TimeUse == TimeUse.Required ? at[2] : None);
            weight = Or(weight, at.Length is 3 or 4 && options.UsesWeights ? at[2] : None);
            weight = Or(weight, at.Length == 4 && options.KeepsWeights ? at[2] : None);
        }

        if (source == None || target == None)
        {
            throw Refusal("cannot tell which columns hold the two ends of an edge", "Pass --source and --target");
        }

        if (time == None && options.TimeUse == TimeUse.Required)
        {
            throw Refusal(
                "the options need event times, but no column is known to hold them",
                "Name one with --time, or count in events, as in --window 100000");
        }

        if (weight == None && options.UsesWeights)
        {
            throw Refusal("the options need weights, but no column is known to hold them", "Name one with --weight");
        }

        time = options.TimeUse == TimeUse.Ignored ? None : time;
        return new Columns(source, target, time, options.ReadsWeights ? weight : None, op, graph);

        int Or(int chosen, int candidate) =>
            chosen != None ? chosen : candidate != None && taken.Add(candidate) ? candidate : None;

        int Given(string option, string? column) =>
            Find(option, column) is var index && (index == None || taken.Add(index))
                ? index
                : throw Refusal($"{option} names a column that another option names too", "Give each its own");

        int Find(string option, string? column)
        {
            if (column is null)
            {
                return None;
            }

            int index = IsNumber(column, out int number) ? number - 1 : ColumnNames.Find(header, column);

            // Rows that add an edge may leave the op out, so the first rows need not show that column.
            if (index < 0 || (index >= width && (option != "--op" || header.Length > 0)))
            {
                throw Refusal($"{option} {SafeText.Quote(column)} is not a column", "Give a name, or a number from 1");
            }

            return index;
        }

        BadInputException Refusal(string cause, string remedy) => new(
            header.Length == 0
                ? $"{cause}. There are {width} columns and no header. {remedy}."
                : $"{cause}. The columns are {string.Join(", ", header.Take(40).Select(SafeText.Quote))}. {remedy}.");
    }
}
