using System.Net;

namespace ConvStat.Reports;

/// <summary>Markup that is safe to write as it is.</summary>
internal readonly record struct Markup(string Text)
{
    /// <summary>The format is markup. Every argument is escaped, unless it is markup already.</summary>
    public static Markup Of(FormattableString format) =>
        new(
            string.Format(
                System.Globalization.CultureInfo.InvariantCulture,
                format.Format,
                [.. format.GetArguments().Select(Escape)]
            )
        );

    public static Markup Join(IEnumerable<Markup> parts) => new(string.Concat(parts.Select(part => part.Text)));

    private static object Escape(object? value) =>
        value is Markup markup
            ? markup.Text
            : WebUtility.HtmlEncode(new([.. TextFormat.Of(value).Select(c => char.IsControl(c) ? ' ' : c)]));
}
