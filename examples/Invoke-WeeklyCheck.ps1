<#
.SYNOPSIS
A scheduled check: do each host's stages add up to its total, and has anything changed since the last run?

.DESCRIPTION
Imports the logs, tests them, writes a report and saves the samples as the next run's baseline. The exit code is 0 if all
is clear, 1 if something differs, and otherwise 2 if anything could not be read, tested or settled.

.PARAMETER LogPath
The logs, with wildcards.

.PARAMETER OutputFolder
Where report.html and baseline.xml are kept.

.PARAMETER Tolerance
The largest gap that does not matter, such as 0.05. Without it, any difference counts.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)]
    [string[]] $LogPath,

    [Parameter(Mandatory)]
    [string] $OutputFolder,

    [string[]] $Stage = ('Dns', 'Connect'),

    [string] $Total = 'Total',

    [string] $GroupBy = 'Host',

    [string] $TimeProperty = 'Time',

    [double] $Tolerance
)

# A script that fails exits with 1, which here means "different". So every failure is caught, and becomes 2.
try {
    $ErrorActionPreference = 'Stop'
    if (-not (Get-Module ConvStat)) { Import-Module ConvStat }
    $folder = (New-Item $OutputFolder -ItemType Directory -Force).FullName
    $report, $baseline = (Join-Path $folder report.html), (Join-Path $folder baseline.xml)

    # One bad file or host must not cost the others, so these go on after an error.
    $test = @{ ErrorAction = 'Continue'; ErrorVariable = '+untested' }
    if ($Tolerance) { $test.Tolerance = $Tolerance }
    $Stage = $Stage -split ','
    $samples = Import-DiscreteSample $LogPath ($Stage + $Total) -GroupBy $GroupBy -TimeProperty $TimeProperty -ErrorAction Continue -ErrorVariable unread
    $results = @($samples | Test-ConvolutionEquality -Left $Stage -Right $Total @test)
    if (Test-Path -LiteralPath $baseline) {
        $results += $samples | Test-ConvolutionEquality -Left $Total -Baseline (Import-Clixml -LiteralPath $baseline) @test
    }
    $results | Export-ConvolutionReport $report -Title 'Latency by host' -Force
    $results | Where-Object Rejected | ForEach-Object { "$($_.Group): $($_.Verdict)" }

    # A week that lacks a file would be a poor baseline. The old one is replaced only by a whole file.
    if (-not $unread) {
        $samples | Export-Clixml -LiteralPath "$baseline.new"
        Move-Item -LiteralPath "$baseline.new" $baseline -Force
    }

    if ($results.Conclusion -contains 'Different') { exit 1 }
    if ($unread -or $untested -or $results.Conclusion -contains 'TooFewData' -or $results.Conclusion -contains 'Inconclusive') { exit 2 }
    exit 0
}
catch {
    Write-Error "The check did not finish, and any report is from an earlier run. $_" -ErrorAction Continue
    exit 2
}
