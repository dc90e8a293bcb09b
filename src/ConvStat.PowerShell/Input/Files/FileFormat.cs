using System.Text;

namespace ConvStat.PowerShell.Input.Files;

/// <summary>What the user said about the files, in place of what would be detected.</summary>
internal sealed record FileFormat(char? Delimiter, Encoding? Encoding, string? WorksheetName);
