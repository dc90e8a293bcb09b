# Reading files and piped rows, beside built-in cmdlets, pandas and a cmdlet that does nothing.
. $PSScriptRoot/Common.ps1

$long = @{ NameProperty = 'Stage'; ValueProperty = 'Retries'; GroupBy = 'Host' }
$million, $tenMillion = (New-Log 1000000), (New-Log 10000000)
$first = Measure-Best { Import-DiscreteSample -LiteralPath $million @long } -Runs 1
$ours = Measure-Best { Import-DiscreteSample -LiteralPath $million @long } -Runs 10
Write-Figure 'A million rows: Import-DiscreteSample' ('{0:0.000} s, first {1:0.000} s' -f $ours, $first)

if ($python = Find-Python pandas) {
    $script = 'import pandas, sys, timeit; print(min(timeit.repeat(lambda: pandas.read_csv(sys.argv[1]).value_counts(), number=1, repeat=10)))'
    $ratio = [double] (& $python -c $script $million) / $ours
    Write-Figure 'A million rows: pandas over ConvStat' ('{0:0.0} times' -f $ratio) 'at least 1' ($ratio -ge 1)
}

$ratio = (Measure-Best { Import-DiscreteSample -LiteralPath $tenMillion @long }) / $ours
Write-Figure 'Ten million rows over one million: time' ('{0:0.0} times' -f $ratio) 'linear' ($ratio -le 12)

# PowerShell's binder visits every declared parameter for each row, so the second no-op declares those of a test.
$declared = (Get-Command Test-ConvolutionEquality).Parameters.Values |
    Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters + 'InputObject') |
    ForEach-Object { "[Parameter($($_.Name -like '*Sample' ? 'ParameterSetName = "Direct", Mandatory = true' : ''))] public object $($_.Name) { get; set; }" }
Import-Module (Add-Type -PassThru -TypeDefinition @"
using System.Management.Automation;
[Cmdlet("Skip", "Row")]
public class SkipRow : PSCmdlet { [Parameter(ValueFromPipeline = true)] public PSObject InputObject { get; set; } }
[Cmdlet("Skip", "Test", DefaultParameterSetName = "ByName")]
public class SkipTest : PSCmdlet { [Parameter(ParameterSetName = "ByName", ValueFromPipeline = true)] public PSObject InputObject { get; set; } $declared }
"@)[0].Assembly

$wide = Join-Path $scratch wide.csv
Set-Content -LiteralPath $wide (@('Dns,Connect,Total') + (1..200000 | ForEach-Object { "$($_ % 3),$($_ % 5),$($_ % 7)" }))
function Write-PipedCost([string] $Label, [scriptblock] $Script, [scriptblock] $Peer) {
    $ours, $theirs = Measure-Pair $Script $Peer
    $ratio = $ours / $theirs
    Write-Figure $Label ('{0:0.00} times' -f $ratio) 'at most 1.5' ($ratio -le 1.5)
}
Write-PipedCost 'Rows from Import-Csv: a test over a bare no-op' { Import-Csv -LiteralPath $wide | Test-ConvolutionEquality Dns, Connect Total } { Import-Csv -LiteralPath $wide | Skip-Row }
$rows = Import-Csv -LiteralPath $wide
Write-PipedCost 'Rows in memory: a test over a no-op with its parameters' { $rows | Test-ConvolutionEquality Dns, Connect Total } { $rows | Skip-Test }
Write-PipedCost 'Rows in memory: a test over a bare no-op' { $rows | Test-ConvolutionEquality Dns, Connect Total } { $rows | Skip-Row }
Write-PipedCost 'Rows in memory: ConvertTo-DiscreteSample over a bare no-op' { $rows | ConvertTo-DiscreteSample } { $rows | Skip-Row }
$rows = $null

$ratio = (Measure-Best { Import-Csv -LiteralPath $million | Group-Object Host, Stage, Retries -NoElement } -Runs 1) / $ours
Write-Figure 'A million rows: Import-Csv | Group-Object over ConvStat' ('{0:0} times' -f $ratio) 'at least 20' ($ratio -ge 20)
