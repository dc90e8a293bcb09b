# Simulates the three figures of Prevedello and Duffy's paper, draws them, and compares the rates with the authors'.
param([string] $Published)

$ErrorActionPreference = 'Stop'
Import-Module $PSScriptRoot/../ConvStat.psd1
$folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/../artifacts/figures").FullName
$replicates = 100000
$limit = 5.5

function Get-Column([object] $Result) {
    @{ Pearson = 'P'; Wald = 'C'; Oracle = 'Z' }[$Result.Method] + @{ Fit = 'gof'; Equality = 'ed' }[$Result.Test] + ($Result.Rank ? "_$($Result.Rank)" : '')
}

function Assert-SameScenario([object] $Result, [object] $Row) {
    $scale = $Row.m ? [double] $Row.m : 1
    $theirs = $Row.X1_p, $Row.X2_q, $Row.rho, ($scale * $Row.n1), ($scale * $Row.n2), ($scale * $Row.n3)
    $ours = $Result.P, $Result.Q, $Result.Rho, $Result.LeftSize[0], $Result.LeftSize[1], $Result.RightSize[0]
    for ($i = 0; $i -lt $ours.Count; $i++) {
        if ([math]::Abs($ours[$i] - $theirs[$i]) -gt 1e-9) { throw "The published scenario ($theirs) is not the simulated one ($ours)." }
    }
}

# The gap between each pair of rates, in standard errors of their difference.
function Compare-Rate([object[]] $Results, [string] $File) {
    $rows = Import-Csv -LiteralPath $File
    if ($rows.Count * 10 -ne $Results.Count) { throw "$File has $($rows.Count) scenarios, not $($Results.Count / 10)." }
    for ($i = 0; $i -lt $Results.Count; $i++) {
        $result, $row = $Results[$i], $rows[[math]::Floor($i / 10)]
        if ($i % 10 -eq 0) { Assert-SameScenario $result $row }
        $theirs = [double] $row.(Get-Column $result)
        $p = ($theirs + $result.RejectionRate) / 2
        [math]::Abs($theirs - $result.RejectionRate) / [math]::Sqrt(2 * [math]::Max($p * (1 - $p), 1e-4) / $replicates)
    }
}

$clock = [Diagnostics.Stopwatch]::new()
$gaps = foreach ($figure in 1..3) {
    $clock.Start()
    $results = New-PowerScenario -Figure $figure |
        Invoke-PowerSimulation -Method Pearson, Wald, Oracle -Rank 1, 2 -AsPublished -Replicates $replicates -Seed $figure
    $clock.Stop()
    $results | Export-ConvolutionReport (Join-Path $folder "figure-$figure.html") -Title "Prevedello and Duffy's Figure $figure, simulated again" -Force
    if ($Published) { Compare-Rate $results (Join-Path $Published "Fig$figure.csv") }
}

'Simulated the three figures in {0:0.0} s. They are drawn in {1}' -f $clock.Elapsed.TotalSeconds, $folder
if (-not $Published) { return 'To compare with the authors'' rates, give the folder of their Fig1.csv to Fig3.csv as -Published.' }
$misses = @($gaps -gt $limit).Count
'{0} of {1} published rates agree within {2} standard errors; the largest gap is {3:0.00}.' -f
    ($gaps.Count - $misses), $gaps.Count, $limit, ($gaps | Measure-Object -Maximum).Maximum
if ($misses) { exit 1 }
