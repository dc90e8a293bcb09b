using System.Management.Automation;

namespace ConvStat.PowerShell;

/// <summary>Makes every error record, each with an ID and a category.</summary>
internal static class ErrorRecords
{
    public static ErrorRecord From(ConvStatException fault, object? target = null) =>
        new(fault, fault.Id.ToString(), Category(fault.Id), target);

    public static ConvStatException InvalidParameter(string message) => new(ErrorId.InvalidParameter, message);

    private static ErrorCategory Category(ErrorId id) =>
        id switch
        {
            ErrorId.UnknownVariable
            or ErrorId.MissingProperty
            or ErrorId.PathNotFound
            or ErrorId.WorksheetNotFound
            or ErrorId.GroupNotMatched => ErrorCategory.ObjectNotFound,
            ErrorId.InvalidDistribution
            or ErrorId.InvalidTotal
            or ErrorId.InvalidExpression
            or ErrorId.DuplicateVariable
            or ErrorId.InvalidParameter
            or ErrorId.RankNotApplicable
            or ErrorId.InvalidScenario
            or ErrorId.PowerUnreachable
            or ErrorId.RangesNotSupported => ErrorCategory.InvalidArgument,
            >= ErrorId.TooManyValues and <= ErrorId.WorkbookTooLarge => ErrorCategory.LimitsExceeded,
            ErrorId.FileUnreadable => ErrorCategory.ReadError,
            ErrorId.FileUnwritable => ErrorCategory.WriteError,
            ErrorId.FileExists => ErrorCategory.ResourceExists,
            ErrorId.UnsupportedResult => ErrorCategory.InvalidType,
            ErrorId.RemoteModuleMissing or ErrorId.RemoteVersionMismatch => ErrorCategory.NotInstalled,
            _ => ErrorCategory.InvalidData,
        };
}
