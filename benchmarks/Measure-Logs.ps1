# Millions of timed rows, beside DuckDB's group by on all cores.
. $PSScriptRoot/Common.ps1

dotnet publish $PSScriptRoot/Peers.csproj --use-current-runtime --output $scratch/peers --verbosity quiet --nologo
Add-Type -LiteralPath $scratch/peers/DuckDB.NET.Data.dll
$duckDB = [DuckDB.NET.Data.DuckDBConnection]::new('Data Source=:memory:')
$duckDB.Open()

# The counts stay inside DuckDB, so it pays nothing for handing them over.
function Invoke-DuckDB([string] $Path, [string] $Keys) {
    $command = $duckDB.CreateCommand()
    $command.CommandText = "select sum(n) from (select $Keys, count(*) n from '$($Path -replace "'", "''")' group by all)"
    if ($command.ExecuteScalar() -ne 5000000) { throw 'DuckDB did not count every row.' }
}

$long = @{ NameProperty = 'Stage'; ValueProperty = 'Ms'; GroupBy = 'Host' }
foreach ($extension in 'csv', 'jsonl', 'csv.gz') {
    $path, $target = (New-TimedLog 5000000 $extension), @{ csv = 1.5; jsonl = 1.3; 'csv.gz' = 1 }[$extension]
    $ours, $theirs = Measure-Pair { Import-DiscreteSample -LiteralPath $path @long } { Invoke-DuckDB $path 'Host, Stage, Ms' }
    Write-Figure "Five million rows of ${extension}: DuckDB over ConvStat" ('{0:0.00} times ({1:0.00} s)' -f ($theirs / $ours), $ours) "at least $target" ($theirs -ge $target * $ours)
    $ours, $theirs = Measure-Pair { Import-DiscreteSample -LiteralPath $path @long -TimeProperty Time } { Invoke-DuckDB $path 'Host, Stage, Ms, epoch_ms(Time::timestamp) >> 24' }
    Write-Figure 'The same in blocks of time' ('{0:0.00} times ({1:0.00} s)' -f ($theirs / $ours), $ours) "at least $target" ($theirs -ge $target * $ours)
}

$million, $tenMillion = (New-TimedLog 1000000 csv), (New-TimedLog 10000000 csv)
$timed, $plain = Measure-Pair { Import-DiscreteSample -LiteralPath $tenMillion @long -TimeProperty Time } { Import-DiscreteSample -LiteralPath $tenMillion @long }
Write-Figure 'Ten million rows: with -TimeProperty over without' ('{0:0.00} times' -f ($timed / $plain)) 'at most 1.5' ($timed -le 1.5 * $plain)
$peaks = $million, $tenMillion | ForEach-Object { [double] (Invoke-PowerShell '-File', "$PSScriptRoot/Get-ImportPeak.ps1", $_) }
Write-Figure 'Ten million timed rows over one million: peak memory' ('{0:0.00} times ({1:0} MB)' -f ($peaks[1] / $peaks[0]), ($peaks[1] / 1MB)) 'flat' ($peaks[1] -le 1.2 * $peaks[0])
