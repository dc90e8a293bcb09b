# Histograms, beside logfmt of the same size and beside tests on exact values.
. $PSScriptRoot/Common.ps1

# A scrape of 14 lines for each series.
function New-Scrape([int] $Lines) {
    $path, $edges = "$scratch/scrape-$Lines.prom", ('0.005 0.01 0.025 0.05 0.1 0.25 0.5 1 2.5 5 10 +Inf' -split ' ')
    $text = foreach ($series in 1..($Lines / 14)) {
        $labels = "service=""s$($series % 20)"",route=""/item/$series"",status=""200"""
        foreach ($i in 0..11) { "request_duration_seconds_bucket{$labels,le=""$($edges[$i])""} $($i * ($series % 90 + 1))" }
        "request_duration_seconds_sum{$labels} $(30 * ($series % 90 + 1))"
        "request_duration_seconds_count{$labels} $(11 * ($series % 90 + 1))"
    }
    [IO.File]::WriteAllLines($path, [string[]] $text)
    $path
}

function Import-Scrape([string] $Path) { Import-DiscreteSample -LiteralPath $Path request_duration_seconds -GroupBy service }

function Measure-Allocated([scriptblock] $Script) {
    $before = [GC]::GetTotalAllocatedBytes($true)
    $null = & $Script
    [GC]::GetTotalAllocatedBytes($true) - $before
}

$small, $large = (New-Scrape 100000), (New-Scrape 1000000)
$logfmt = New-LatencyLog logfmt ([int] (1000 * (Get-Item $small).Length / (Get-Item (New-LatencyLog logfmt 1000)).Length))
$ours, $theirs = Measure-Pair { Import-Scrape $small } { Import-DiscreteSample -LiteralPath $logfmt dns, connect, service -GroupBy host } -Runs 25
Write-Figure 'A scrape of 100,000 lines over logfmt of its size' ('{0:0.00} times ({1:0.000} s)' -f ($ours / $theirs), $ours) 'at most 2' ($ours -le 2 * $theirs)

# The best single run of the small scrape is one without a garbage collection, so ten in a row are timed.
$once, $tenTimes = Measure-Pair { Import-Scrape $large } { 1..10 | ForEach-Object { Import-Scrape $small } }
$ratio = 10 * $once / $tenTimes
Write-Figure 'Ten times the series: time' ('{0:0.0} times' -f $ratio) 'linear' ($ratio -le 12)
$ratio = (Measure-Allocated { Import-Scrape $large }) / (Measure-Allocated { Import-Scrape $small })
Write-Figure 'Ten times the series: memory allocated' ('{0:0.0} times' -f $ratio) 'linear' ($ratio -le 12)

# The same synthetic timings, to a tenth of a millisecond and in Prometheus's default buckets.
$random, $edges = [random]::new(1), (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10)
function Get-Timing { [math]::Round(0.02 - 0.03 * [math]::Log(1 - $random.NextDouble()), 4) }
$rows = 1..5000 | ForEach-Object { @{ Name = 'A'; Time = Get-Timing }, @{ Name = 'B'; Time = Get-Timing }, @{ Name = 'Total'; Time = (Get-Timing) + (Get-Timing) } }
$read = @{ NameProperty = 'Name'; ValueProperty = 'Time' }
$exact = $rows | ConvertTo-DiscreteSample @read
$ranges = $rows | ForEach-Object { @{ Name = $_.Name; Time = @($edges -ge $_.Time)[0]; Count = 1 } } |
    ConvertTo-DiscreteSample @read -CountProperty Count -Buckets UpperEdge
foreach ($options in @{}, @{ Within = '10%' }) {
    $ours, $theirs = Measure-Pair { $ranges | Test-ConvolutionEquality A, B Total @options } { $exact | Test-ConvolutionEquality A, B Total @options } -Runs 25
    Write-Figure "A test on ranges over one on exact values $($options.Values)" ('{0:0.00} times ({1:0.000} s)' -f ($ours / $theirs), $ours) 'at most 3' ($ours -le 3 * $theirs)
}
