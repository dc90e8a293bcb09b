#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests and packages ConvStat. With only the .NET SDK: dotnet dnx PowerShell@7.6.10 -y -- ./build.ps1 <task>

.PARAMETER Task
The tasks to run; ? lists them all.

.PARAMETER Published
For Reproduce: the folder that holds the authors' Fig1.csv to Fig3.csv.

.PARAMETER Series
For Calibrate: a folder of time series, as CSV files with a time and a value in each row.

.PARAMETER Destination
For Install: the folder of modules to install into, if not the current user's.

.PARAMETER Only
The parts to run, if not all. Benchmark has Simulation, Release, Fleet, Questions, Trees, Histograms, Logs, Lines, Import,
Scale, Limits and Kernels. Calibrate has Rates, Search, Replicates, Small, Families, Trees, Bounds, Blocks, Episodes,
Changes, Ranges, Fleets and Allowances. Reference has cases, verdicts, allowances, scans, everyday and models. For Drill
it gives the seeds, and for TestWindows the name of one file of tests.

.PARAMETER NoBuild
Uses the module as it was last built, so that several tasks can run at the same time.
#>
[CmdletBinding()]
param(
    [Parameter(Position = 0)]
    [string[]] $Task = 'Build',

    [Parameter(Position = 1)]
    [string] $Published,

    [string] $Series,

    [string] $Destination,

    [string[]] $Only,

    [switch] $NoBuild
)

$ErrorActionPreference = 'Stop'

# pwsh -File hands a list over as one string.
$Task = $Task -split ','
$arguments = @{ Only = @($Only -split ',' -ne ''); NoBuild = $NoBuild }
foreach ($name in 'Published', 'Series', 'Destination') {
    if ($PSBoundParameters[$name]) { $arguments[$name] = $PSCmdlet.GetUnresolvedProviderPathFromPSPath($PSBoundParameters[$name]) }
}

. $PSScriptRoot/build/Tools.ps1
Import-Module (Get-ToolManifest -Name Invoke-Build)
Invoke-Build -Task $Task -File $PSScriptRoot/build/ConvStat.build.ps1 @arguments
