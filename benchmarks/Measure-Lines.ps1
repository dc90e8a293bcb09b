# Line logs, beside mawk tallying the same three fields on one core.
. $PSScriptRoot/Common.ps1

$mawk = Get-Command mawk -ErrorAction Ignore
$layouts = @(
    @{ Name = 'nginx'; Columns = 'rt', 'uct', 'urt'; Tally = 'a[$(NF-2)]++; b[$(NF-1)]++; c[$NF]++'; Target = 2 }
    @{ Name = 'HAProxy'; Columns = 'Tc', 'Tr', 'Ta'; Tally = 'split($10, t, "/"); a[t[3]]++; b[t[4]]++; c[t[5]]++'; Target = 1 }
    @{ Name = 'AWS'; Columns = 'request_processing_time', 'target_processing_time', 'response_processing_time'; Tally = 'a[$6]++; b[$7]++; c[$8]++'; Target = 1 }
    @{ Name = 'logfmt'; Columns = 'dns', 'connect', 'service'; Tally = 'a[$7]++; b[$8]++; c[$9]++'; Target = 1 }
)
foreach ($layout in $layouts) {
    $path = New-LatencyLog $layout.Name 2000000
    if ((Import-DiscreteSample -LiteralPath $path -Property $layout.Columns).Size -ne 2000000) { throw "Not every line of $path was read." }
    $ours, $theirs = Measure-Pair { Import-DiscreteSample -LiteralPath $path -Property $layout.Columns } { if ($mawk) { & $mawk "{ $($layout.Tally) } END { print NR }" $path } } -Runs 5
    if (-not $mawk) { Write-Figure "Two million lines of $($layout.Name), without mawk to compare" ('{0:0.00} s' -f $ours); continue }
    Write-Figure "Two million lines of $($layout.Name): mawk over ConvStat" ('{0:0.00} times ({1:0.00} s)' -f ($theirs / $ours), $ours) "at least $($layout.Target)" ($theirs -ge $layout.Target * $ours)
}
