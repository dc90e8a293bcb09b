# Large questions. Each is timed on its first run, as a user meets it.
. $PSScriptRoot/Common.ps1

$random = [random]::new(1)
function New-Sample([string] $Name, [int] $Values, [int] $Most) {
    ConvertTo-DiscreteSample -Name $Name -Count (1..$Values | ForEach-Object { $random.Next($Most) })
}

$file = New-Log 600000 -Hosts 10000
$seconds = Measure-Best -Runs 1 {
    Import-DiscreteSample -LiteralPath $file -NameProperty Stage -ValueProperty Retries -GroupBy Host | Test-ConvolutionEquality Dns, Connect Total
}
Write-Figure 'Ten thousand groups, imported and tested' ('{0:0.0} s' -f $seconds) 'a few seconds' ($seconds -le 5)

$stages = 'A', 'B', 'C' | ForEach-Object { New-Sample $_ 30001 4 }
$total = New-Sample Total 90001 3
$seconds = Measure-Best { Test-ConvolutionEquality -Sample $stages -ReferenceSample $total } -Runs 1
Write-Figure 'Three latencies of 0 to 30,000 ms against their total' ('{0:0.00} s' -f $seconds) 'about a second' ($seconds -le 1.5)

$pair = 'A', 'B' | ForEach-Object { New-Sample $_ 251 5000000 }
$seconds = Measure-Best { Get-CovarianceRank -Sample $pair } -Runs 1
Write-Figure 'A rank of 500, from counts in the millions' ('{0:0.00} s' -f $seconds) 'about a second' ($seconds -le 1.5)

$seconds = Measure-Best { Get-CovarianceRank -Sample $pair[0], $pair[0] } -Runs 1
Write-Figure 'The same with every root shared' ('{0:0.00} s' -f $seconds) 'about a second' ($seconds -le 1.5)
