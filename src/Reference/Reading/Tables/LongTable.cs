namespace Capflow.Reference.Tabular;

/// <summary>
/// Recognizes a table that has a line for each pair of an input and an output. With a count on each line it becomes a
/// matrix. Without one it is a log, which is for the reader of samples.
/// </summary>
internal static class LongTable
{
    private const int WidestLog = 256;

    /// <summary>The matrix; null if the table is one already.</summary>
    public static Table? Pivot(Table table, Reading reading)
    {
        var layout = reading.Options.Layout;
        if (layout == TableLayout.Matrix || (layout is null && (table.Width > WidestLog || IsPlainMatrix(table))))
            return null;

        var columns = FieldsOf(ref table, reading.Options);
        if (Keys(columns, layout) is not var (first, second))
        {
            return layout is null ? null : throw new ChannelFormatException(
                "--layout long needs three columns: an input, an output and a value", table.Rows[0].Line);
        }

        var values = columns.FindAll(column => column != first && column != second);
        var hasRepeats = PairsOf(first, second) < table.Height;

        // A column of words holds remarks, unless it tells apart lines with the same pair.
        if (values.Find(column => column.IsNamedValue) is { } named)
            values.RemoveAll(column => column != named && (column.IsNamedShare || (column.HasWords && !hasRepeats)));
        if (values is not [var value] || value.HasWords || (hasRepeats && !value.IsNamedValue && layout is null))
            throw NotAMatrix(table, first, second, isLog: hasRepeats || values.Count == 0);

        reading.Note($"Read each line as a pair of symbols, with its value in column {value.Index + 1}.");
        if (hasRepeats)
            reading.Note("Added up the values of pairs that come more than once.");
        return Spread(table, first, second, value);
    }

    private static bool IsPlainMatrix(Table table) =>
        table.Header is null && table.Rows[0].Words == 0
        && (table.Width > 4 || table.Sums.AreDistributions || table.Sums.AreEqual(Direction.Row));

    private static List<Field> FieldsOf(ref Table table, ReadOptions options)
    {
        // pandas calls an unnamed column of counts 0.
        if (table is { Header: null, Height: > 1 }
            && (options.Header ?? NamesBothEnds(table.Rows[0])))
            table = table.WithFirstRowAsHeader();

        var (rows, header) = (table.Rows, table.Header ?? table.Frame.Spanner);
        var names = Array.ConvertAll(table.Columns, j => header?.NameAt(j) ?? "");

        // The name that such a header lacks is that of the counts, not of an index.
        if (names is ["", _, var lastName] && Roles.IsAnEnd(lastName) && new Field(table.Left, "", rows).Repeats)
            names = [.. names[1..], ""];

        var hasRowNumbers = table is { Width: > 2, Height: > 2 } && Numbering.IsIndex(table.Column(0));
        return [.. table.Columns.Zip(names, (j, name) => new Field(j, name, rows)).Skip(hasRowNumbers ? 1 : 0)];
    }

    private static bool NamesBothEnds(Row row) =>
        row.Names.Where(name => !name.Any(char.IsAsciiDigit)).Select(Roles.Of).OfType<Role>().Distinct().Count() > 1;

    /// <summary>The two columns of symbols, known by their names, their words or their pattern.</summary>
    private static (Field First, Field Second)? Keys(List<Field> columns, TableLayout? layout)
    {
        var named = columns.FindAll(column => Roles.IsAnEnd(column.Name));
        if (named.Count == 1)
            named = columns.FindAll(column => Roles.Of(column.Name) is not null);
        var hasNamedValue = columns.Exists(column => column.IsNamedValue);
        if (named is [var a, var b] && Roles.Of(a.Name) != Roles.Of(b.Name)
            && (a.Repeats || (hasNamedValue && columns.Count == 3)))
            return (a, b);

        var words = columns.FindAll(column => column.HasWords);
        if (words is [var c, var d] && d.Index == c.Index + 1
            && (columns.Count <= 3 || (hasNamedValue && c.Repeats && 2 * d.Alphabet.Length <= d.Symbols.Length)))
            return (c, d);

        return columns switch
        {
            [var x, var y] when layout is null && x.IsOfClasses && !AddUp(x, y) => (x, y),
            [var x, var y, var z] when layout is not null || IsPattern(x, y, z) => (x, y),
            [var x, var y, var z] when IsGrid(y, z) && x.Symbols.Length >= Field.ConvincingHeight => (y, z),
            _ => null,
        };
    }

    /// <exception cref="ChannelFormatException">There is a pattern, but it may be chance.</exception>
    private static bool IsPattern(Field x, Field y, Field value)
    {
        if (!x.Repeats || !y.Repeats || AddUp(x, y, value))
            return false;
        if (value.IsNamedValue && PairsOf(x, y) == x.Symbols.Length)
            return true;
        if (IsGrid(x, y) && (x.HasWords || x.Symbols.Length >= Field.ConvincingHeight))
            return true;

        return !IsGrid(x, y) && !(x.IsOfClasses && y.IsOfClasses) ? false : throw new ChannelFormatException(
            "each line may be an input, an output and their count, or one input's counts; "
            + "pass --layout long or --layout matrix");
    }

    private static int PairsOf(Field x, Field y) => x.Symbols.Zip(y.Symbols).Distinct().Count();

    private static bool IsGrid(Field x, Field y) =>
        x.Repeats && y.Repeats && x.Symbols.Length == (long)x.Alphabet.Length * y.Alphabet.Length
        && PairsOf(x, y) == x.Symbols.Length;

    private static bool AddUp(params Field[] columns)
    {
        var sums = columns[0].Rows.ConvertAll(row => columns.Sum(column => row[column.Index]));
        return sums.TrueForAll(sum => Math.Abs(sum - sums[0]) <= 0.02 * sum);
    }

    private static ChannelFormatException NotAMatrix(Table table, Field first, Field second, bool isLog)
    {
        if (!isLog)
            return new("each line is an input and an output with several values; keep only their count");

        var (input, output) = Roles.Of(first.Name) > Roles.Of(second.Name) ? (second, first) : (first, second);
        var columns = table.Width > 2 ? $" --columns {input.Index + 1},{output.Index + 1}" : "";
        var orMatrix = first.HasWords || second.HasWords ? "" : "; or, if these are counts, --layout matrix";
        return new(
            $"each line seems to be one observation; in place of --matrix, pass --samples FILE{columns}{orMatrix}");
    }

    private static Table Spread(Table table, Field first, Field second, Field value)
    {
        var (inputs, outputs) = (first.Alphabet, second.Alphabet);
        if (!ChannelLimits.Allow(inputs.Length, outputs.Length))
            throw RowCollector.TooLarge();

        // Where both axes have the same symbols, a common order puts the hits on the diagonal.
        outputs = [.. inputs.Intersect(outputs).Union(outputs)];
        var columnOf = outputs.Index().ToDictionary(output => output.Item, output => output.Index + 1);
        var rows = table.Rows.Index().GroupBy(line => first.Symbols[line.Index]).Select(lines =>
        {
            var values = new double[outputs.Length + 1];
            values[0] = double.NaN;
            foreach (var (k, row) in lines)
                values[columnOf[second.Symbols[k]]] += Entries.At(row, value.Index);
            return new Row(lines.First().Item.Line, values, new() { [0] = Cell.Of(lines.Key) });
        });

        var line = table.Rows[0].Line;
        var header = Row.Of(line, [Cell.Of($"{first.Name}\\{second.Name}"), .. outputs.Select(Cell.Of)]);
        return new Table([.. rows], [.. Enumerable.Range(1, outputs.Length)], new Frame(""), header, [0]);
    }
}
