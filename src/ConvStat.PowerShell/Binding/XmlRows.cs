using System.Xml;

namespace ConvStat.PowerShell.Binding;

/// <summary>Makes a row of a piped XML node. PowerShell would otherwise take an element for the list of its children.</summary>
internal static class XmlRows
{
    /// <returns>Null for anything but a node, or what Select-Xml writes.</returns>
    public static XmlNode? NodeOf(object value) =>
        (value.GetType().Name == "SelectXmlInfo" ? PSValues.Field(value, "Node") : value) switch
        {
            XmlDocument document => document.DocumentElement,
            var other => other as XmlNode,
        };

    /// <summary>The node's attributes, the text and attributes of its children, and its own text under its own name.</summary>
    public static IEnumerable<(string Name, object? Value)> Entries(XmlNode node)
    {
        var children = node.ChildNodes.OfType<XmlElement>().ToList();
        IEnumerable<(string Name, string Value)> all =
        [
            .. Attributes(node, ""),
            .. children.Where(HasOnlyText).Select(child => (child.LocalName, child.InnerText)),
            .. children.SelectMany(child => Attributes(child, child.LocalName + ".")),
            .. node is XmlCharacterData ? [(node.ParentNode!.LocalName, node.Value!)]
            : HasOnlyText(node) ? [(node.LocalName, node.InnerText)]
            : ((string, string)[])[],
        ];

        // A name that several children have gives a list of observations.
        return all.GroupBy(
            entry => entry.Name,
            (name, same) =>
                (
                    name,
                    same.Select(entry => entry.Value).ToList() is var values && values.Count == 1
                        ? values[0]
                        : (object?)values
                ),
            Names.Comparer
        );
    }

    private static bool HasOnlyText(XmlNode node) => node.HasChildNodes && !node.ChildNodes.OfType<XmlElement>().Any();

    private static IEnumerable<(string, string)> Attributes(XmlNode node, string prefix) =>
        from attribute in node.Attributes?.Cast<XmlAttribute>() ?? []
        where attribute.Name != "xmlns" && attribute.Prefix != "xmlns"
        select (prefix + attribute.LocalName, attribute.Value);
}
