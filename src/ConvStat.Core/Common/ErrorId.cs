namespace ConvStat;

/// <summary>Every error that a user can meet. Scripts match on these names, so none is ever renamed.</summary>
internal enum ErrorId
{
    // Data
    NoData,
    InvalidValue,
    AmbiguousNumber,
    InvalidCount,
    InvalidSample,
    EmptyVariable,
    MixedInput,
    MissingProperty,
    DuplicateProperty,
    UnequalLengths,
    NeedsTuples,
    InvalidTime,
    AmbiguousTime,
    TooFewBlocks,
    GroupNotMatched,
    InvalidHistogram,

    // Questions
    InvalidDistribution,
    InvalidTotal,
    InvalidExpression,
    UnknownVariable,
    DuplicateVariable,
    InvalidParameter,
    RankNotApplicable,
    InvalidScenario,
    PowerUnreachable,
    RangesNotSupported,

    // Limits
    TooManyValues,
    GridTooLarge,
    TooManyVariables,
    TooManyCells,
    TooManyOutcomes,
    TooManyDraws,
    NumberTooLarge,
    LineTooLong,
    NestingTooDeep,
    PatternTooSlow,
    OutOfMemory,
    WorkbookTooLarge,

    // Files and sessions
    PathNotFound,
    FileUnreadable,
    MalformedFile,
    UnknownEncoding,
    WorksheetNotFound,
    FileExists,
    FileUnwritable,
    UnsupportedResult,
    RemoteModuleMissing,
    RemoteVersionMismatch,
}
