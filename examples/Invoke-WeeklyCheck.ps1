<#
.SYNOPSIS
A scheduled check: do each host's stages add up to its total, and has it got slower than its baseline?

.DESCRIPTION
Imports the rows that the check has not seen yet, and pipes them to Invoke-ConvolutionCheck. The exit code is 0 if all is
clear and 1 if something got worse. It is 2 if anything could not be read or tested, or an argument is wrong.

.PARAMETER LogPath
The logs, with wildcards.

.PARAMETER OutputFolder
Where the report and the baseline are kept.

.PARAMETER Tolerance
The largest gap between shares that does not matter, such as 0.05, in place of the check's usual allowance.

.PARAMETER Failure
The condition that a failed request meets, such as 'status -ge 500'. Give it for a web log.

.PARAMETER Accept
The hosts whose data become their new baseline.
#>
# PowerShell exits with 1, which here means "different", where it cannot bind an argument. So every argument binds, and
# is checked below.
[CmdletBinding()]
param(
    [object] $LogPath,
    [object] $OutputFolder,
    [object] $Stage = ('Dns', 'Connect'),
    [object] $Total = 'Total',
    [object] $GroupBy = 'Host',
    [object] $TimeProperty = 'Time',
    [object] $Tolerance,
    [Parameter(ValueFromRemainingArguments, DontShow)] [object[]] $Rest,
    [object] $Accept,
    [object] $Failure
)

# Ctrl+C skips catch, and the script would then exit with 0.
$code = 2
try {
    $ErrorActionPreference = 'Stop'
    if ($Rest -or -not $LogPath -or -not $OutputFolder) {
        throw "Give -LogPath and -OutputFolder$(if ($Rest) { ", and not $Rest" })."
    }
    if (-not (Get-Module ConvStat)) { Import-Module ConvStat }
    $Stage = $Stage -split ','
    $options = @{ Stage = $Stage; Total = $Total; Title = 'Latency by host' }
    $read = @{ GroupBy = $GroupBy; TimeProperty = $TimeProperty }

    # Rows to accept have usually been seen already.
    if (-not $Accept) { $read.Since = $OutputFolder }
    if ($Tolerance -and $Tolerance -ne 0) { $options.Tolerance = $Tolerance }
    if ($Accept) { $options.Accept = $Accept -split ',' }

    $columns = $Stage + $Total
    if ($Failure) { $columns, $options.Failure = ($columns + "Failed = $Failure"), 'Failed' }

    # One bad file must not cost the others.
    $check = Import-DiscreteSample $LogPath $columns @read -ErrorAction Continue |
        Invoke-ConvolutionCheck $OutputFolder @options -ErrorAction Continue
    $check.Groups | Where-Object Status -NotIn Ok, Learning | ForEach-Object { "$_" }
    if ($check) { $code = $check.ExitCode }
}
catch {
    Write-Error "The check did not finish, and any report is from an earlier run. $_" -ErrorAction Continue
}
finally { exit $code }
