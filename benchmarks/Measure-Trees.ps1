# Sides that are more than a sum, beside the plain sum of the same latencies.
. $PSScriptRoot/Common.ps1

$random = [random]::new(1)
function New-Latency([string] $Name, [int] $Most) { ConvertTo-DiscreteSample -Name $Name -Count (0..$Most | ForEach-Object { 1 + $random.Next(3) }) }

$samples = @('A', 'B', 'C' | ForEach-Object { New-Latency $_ 30000 }) + (New-Latency Total 60000)
$jobs = [ordered] @{
    'a test'      = { param([string] $Side) $samples | Test-ConvolutionEquality $Side Total }
    'percentiles' = { param([string] $Side) $samples | Get-Convolution $Side -Percentile 50, 99 }
}
foreach ($name in $jobs.Keys) {
    foreach ($pair in @{ Side = 'max(A, B) + C'; Peer = 'A + B + C'; Most = 3 }, @{ Side = 'slowest(1000, A)'; Peer = 'slowest(2, A)'; Most = 2 }) {
        $ours, $theirs = Measure-Pair { & $jobs[$name] $pair.Side } { & $jobs[$name] $pair.Peer }
        $figure = '{0:0.00} times ({1:0.000} s)' -f ($ours / $theirs), $ours
        Write-Figure "$($pair.Side) over $($pair.Peer), $name" $figure "at most $($pair.Most)" ($ours -le $pair.Most * $theirs)
    }
}

$samples = (New-Latency N 100), (New-Latency X 1000), (New-Latency Total 50000)
foreach ($name in $jobs.Keys) {
    $seconds = Measure-Best { & $jobs[$name] 'repeat(N, X)' } -Runs 1
    Write-Figure "repeat, with counts to 100 and values to 1,000, $name" ('{0:0.0} s' -f $seconds) 'seconds' ($seconds -le 15)
}

$command = "Import-Module '$PSScriptRoot/../ConvStat.psd1'; " + {
    $samples = @{ N = 240; X = 999; Total = 120000 }.GetEnumerator() |
        ForEach-Object { ConvertTo-DiscreteSample -Name $_.Key -Count (@(2) * ($_.Value + 1)) }
    $null = $samples | Test-ConvolutionEquality 'repeat(N, X)' Total -WarningAction Ignore
    (Get-Process -Id $PID).PeakWorkingSet64 / 1MB
}
$peak = [double] (Invoke-PowerShell '-Command', $command)
Write-Figure 'repeat, with counts to 240: peak memory of a test' ('{0:0} MB' -f $peak) 'under 512' ($peak -lt 512)
