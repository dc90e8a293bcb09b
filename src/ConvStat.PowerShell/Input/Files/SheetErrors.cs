using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace ConvStat.PowerShell.Input.Files;

/// <summary>
/// Finds the cells of an xlsx sheet that hold an error such as #DIV/0!, or a formula that was never calculated.
/// ExcelDataReader returns both as blank, which would pass for a missing observation.
/// </summary>
internal static class SheetErrors
{
    /// <summary>One is enough to refuse a column, so only the first few of each are kept.</summary>
    private const int MostPerColumn = 1000;

    /// <returns>The text of each such cell, by its row and column from 0.</returns>
    public static ILookup<int, (int Column, string Text)> Find(ZipArchive archive, string sheetName) =>
        (Part(archive, sheetName) is { } part ? Scan(part) : []).ToLookup(
            cell => cell.Row,
            cell => (cell.Column, cell.Text)
        );

    private static ZipArchiveEntry? Part(ZipArchive archive, string sheetName)
    {
        string? id = Elements("xl/workbook.xml")
            .FirstOrDefault(e => e.Name.LocalName == "sheet" && (string?)e.Attribute("name") == sheetName)
            ?.Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")
            ?.Value;
        string? target = (string?)
            Elements("xl/_rels/workbook.xml.rels")
                .FirstOrDefault(e => id is not null && (string?)e.Attribute("Id") == id)
                ?.Attribute("Target");
        return target is null ? null : archive.GetEntry(target is ['/', .. var rooted] ? rooted : "xl/" + target);

        IEnumerable<XElement> Elements(string name)
        {
            using var stream = archive.GetEntry(name)?.Open();
            return stream is null ? [] : XDocument.Load(XmlReader.Create(stream)).Descendants();
        }
    }

    private static IEnumerable<(int Row, int Column, string Text)> Scan(ZipArchiveEntry part)
    {
        using var stream = part.Open();
        using var xml = XmlReader.Create(stream);
        var kept = new Dictionary<int, int>();
        int row = -1,
            column = -1;
        string? type = null,
            text = null;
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
                    (type, text) = (xml.GetAttribute("t"), null);
                    break;
                case (XmlNodeType.Element, "f") when type is null or "n":
                    text = "a formula that was never calculated";
                    break;
                case (XmlNodeType.Element, "v") when !xml.IsEmptyElement && xml.Read() && xml.HasValue:
                    text = type == "e" && xml.Value != "#N/A" ? xml.Value : null;
                    break;
                case (XmlNodeType.EndElement, "c") when text is not null:
                    kept[column] = kept.TryGetValue(column, out int earlier) ? earlier + 1 : 1;
                    if (kept[column] <= MostPerColumn)
                        yield return (row, column, text);
                    break;
            }
        }
    }
}
