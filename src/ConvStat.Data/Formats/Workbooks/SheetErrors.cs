using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace ConvStat.Data.Formats.Workbooks;

/// <summary>
/// Finds the cells of an xlsx sheet that hold an error such as #DIV/0!, or a formula that was never calculated.
/// ExcelDataReader returns both as blank, which would pass for a missing observation.
/// </summary>
internal static class SheetErrors
{
    /// <summary>One is enough to refuse a column, so only the first few of each are kept.</summary>
    private const int MostPerColumn = 1000;

    private const string Uncalculated = "a formula that was never calculated";

    /// <returns>The text of each such cell, by its row and column from 0; null where the sheet is not XML.</returns>
    public static ILookup<int, (int Column, string Text)>? Find(ZipArchive archive, string sheetName)
    {
        if (Part(archive, sheetName) is not { } part)
            return null;

        // A program that cannot calculate stores 0 for every formula, and asks Excel to do it on opening.
        bool recalculates = Elements(archive, "xl/workbook.xml")
            .Any(e => e.Name.LocalName == "calcPr" && (string?)e.Attribute("fullCalcOnLoad") is "1" or "true");
        var calculated = new HashSet<int>();
        return Scan(part, recalculates, calculated)
            .ToList()
            .Where(cell => !(cell.IsZero && calculated.Contains(cell.Column)))
            .ToLookup(cell => cell.Row, cell => (cell.Column, cell.Text));
    }

    public static bool IsStrict(ZipArchive archive) =>
        Elements(archive, "xl/workbook.xml")
            .FirstOrDefault()
            ?.Name.NamespaceName.StartsWith("http://purl.oclc.org/ooxml/", StringComparison.Ordinal) == true;

    private static IEnumerable<XElement> Elements(ZipArchive archive, string name)
    {
        using var stream = archive.GetEntry(name)?.Open();
        return stream is null ? [] : XDocument.Load(XmlReader.Create(stream)).Descendants();
    }

    private static ZipArchiveEntry? Part(ZipArchive archive, string sheetName)
    {
        string? id = Elements(archive, "xl/workbook.xml")
            .FirstOrDefault(e => e.Name.LocalName == "sheet" && (string?)e.Attribute("name") == sheetName)
            ?.Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")
            ?.Value;
        string? target = (string?)
            Elements(archive, "xl/_rels/workbook.xml.rels")
                .FirstOrDefault(e => id is not null && (string?)e.Attribute("Id") == id)
                ?.Attribute("Target");
        return target is null ? null : archive.GetEntry(target is ['/', .. var rooted] ? rooted : "xl/" + target);
    }

    /// <param name="calculated">Gets the columns in which some formula has a value other than 0.</param>
    private static IEnumerable<(int Row, int Column, string Text, bool IsZero)> Scan(
        ZipArchiveEntry part,
        bool recalculates,
        HashSet<int> calculated
    )
    {
        using var stream = part.Open();
        using var xml = XmlReader.Create(stream);
        var kept = new Dictionary<int, int>();
        int row = -1,
            column = -1;
        string? type = null,
            text = null;
        bool isZero = false;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    (row, column) = (
                        xml.GetAttribute("r") is { } number ? XmlConvert.ToInt32(number) - 1 : row + 1,
                        -1
                    );
                    break;
                case (XmlNodeType.Element, "c"):
                    column =
                        xml.GetAttribute("r")
                            ?.TakeWhile(char.IsLetter)
                            .Aggregate(0, (index, letter) => 26 * index + letter - 'A' + 1) - 1
                        ?? column + 1;
                    (type, text, isZero) = (xml.GetAttribute("t"), null, false);
                    break;
                case (XmlNodeType.Element, "f") when type is null or "n":
                    text = Uncalculated;
                    break;
                case (XmlNodeType.Element, "v") when !xml.IsEmptyElement && xml.Read() && xml.HasValue:
                    isZero = text == Uncalculated && recalculates && xml.Value == "0";
                    if (text == Uncalculated && !isZero)
                        calculated.Add(column);
                    text =
                        isZero ? text
                        : type == "e" && xml.Value != "#N/A" ? xml.Value
                        : null;
                    break;
                case (XmlNodeType.EndElement, "c") when text is not null:
                    kept[column] = kept.TryGetValue(column, out int earlier) ? earlier + 1 : 1;
                    if (kept[column] <= MostPerColumn)
                        yield return (row, column, text, isZero);
                    break;
            }
        }
    }
}
