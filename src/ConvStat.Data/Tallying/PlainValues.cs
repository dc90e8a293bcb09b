using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Tallying;

/// <summary>Counts values that come alone, or each with its count, as rows of one variable.</summary>
internal sealed class PlainValues
{
    private const string CountColumn = "Count of the value";

    private readonly RowOptions given;
    private readonly RowOptions options;
    private readonly Func<long, string> place;
    private readonly RowTally tally;
    private readonly RowParser parser;
    private readonly Layout alone;
    private readonly Layout counted;
    private readonly ValueRow row = new(new object?[2]);

    public PlainValues(RowOptions given, Func<long, string> place)
    {
        string name = given.Name ?? "Value";
        (this.given, this.place) = (given, place);
        options = new()
        {
            ValueProperty = name,
            RoundTo = given.RoundTo,
            RoundsToDuration = given.RoundsToDuration,
            Unit = given.Unit,
            Culture = given.Culture,
            Missing = given.Missing,
            Zero = given.Zero,
            Joint = given.Joint,
            InOrder = given.InOrder,
        };
        (tally, parser) = (new(options, place), new(options, place));
        (alone, counted) = (
            new([name], options),
            new([name, CountColumn], options with { CountProperty = CountColumn })
        );
    }

    /// <summary>Whether any value was not null. Stray nulls may stand among rows.</summary>
    public bool HasAny { get; private set; }

    public void Add(object? value, long number) => Add(alone, value, null, number);

    public void Add(object? value, object? count, long number) =>
        Add(
            options.InOrder
                ? throw new ConvStatException(
                    ErrorId.InvalidParameter,
                    "A tally has lost the order of its values. Give the values themselves, or leave -InOrder out."
                )
                : counted,
            value,
            count,
            number
        );

    public void AddTo(Dataset data)
    {
        if (given.Required.FirstOrDefault() is { } property)
            throw new ConvStatException(
                ErrorId.MissingProperty,
                $"The input is plain values, which have no {TextFormat.Quote(property)}. Give rows, such as those of Import-Csv, or leave the parameter out."
            );
        new SampleBuilder(tally, options, place).AddTo(data, semicolons: false);
    }

    [MethodImpl(Jit.Hot)]
    private void Add(Layout layout, object? value, object? count, long number)
    {
        HasAny |= value is not null;
        (row.Values[0], row.Values[1]) = (value, count);
        var batch = parser.Batch;
        batch.Clear();
        parser.Add(layout, row, number);
        if (batch.Count > 0)
            tally.Add(batch[0], batch.FieldsOf(batch[0]));
    }
}
