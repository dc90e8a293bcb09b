using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Delimited;

/// <summary>The current record of delimited text.</summary>
internal abstract class DelimitedRow : Row, IDisposable
{
    /// <summary>The line breaks inside the record's quoted fields.</summary>
    public virtual int InnerLineBreaks => 0;

    /// <summary>Moves on. An empty line is a record of one blank field.</summary>
    public abstract bool Next();

    public virtual void Dispose() { }
}
