using System.Runtime.CompilerServices;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Tallying;

/// <summary>Turns a number into the code that it is counted by: rounded, unless its decimal mark is still in doubt.</summary>
internal sealed class NumberCoder(RowOptions options)
{
    private readonly Field step = options.RoundTo is { } roundTo ? Field.Of(new(ValueKind.Number, roundTo)) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Code(VariableInfo variable, in Field field, long row)
    {
        variable.Numbers++;
        variable.HasFractions |= field.Scale != 0;
        variable.PlainZeros += field.Mantissa == 0 && !field.IsDuration ? 1 : 0;
        return field.Kind == ValueKind.Number && !field.IsDuration && !step.IsNumber
            ? variable.Encode(field)
            : Settle(variable, field, row);
    }

    [MethodImpl(Jit.Hot)]
    private long Settle(VariableInfo variable, Field field, long row)
    {
        variable.NoteMark(field, row);
        variable.Durations += field.IsDuration ? 1 : 0;
        if (field.Kind >= ValueKind.DoubtfulPoint)
        {
            // A column that has shown one mark either keeps to it or is refused, unless a culture settles it.
            if (options.Culture is not null || !(variable.ShowsComma || variable.ShowsPoint))
                return variable.Encode(field);
            bool comma = variable.ShowsComma;
            if (field.Kind == (comma ? ValueKind.DoubtfulPoint : ValueKind.DoubtfulComma))
                field = Field.Of(new(ValueKind.Number, field.Reading.Settle(comma)));
        }
        field.Kind = ValueKind.Number;
        if (variable.Step.IsNumber)
        {
            variable.Unrounded = (
                Math.Min(variable.Unrounded.Least, field.Approximate),
                Math.Max(variable.Unrounded.Greatest, field.Approximate)
            );
            field.RoundTo(field.IsDuration ? step : variable.Step);
        }

        return variable.Encode(field);
    }
}
