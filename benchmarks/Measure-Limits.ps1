# Input past each limit is refused quickly, in a process whose heap is capped at 256 MB.
param([switch] $Capped)

. $PSScriptRoot/Common.ps1
$continuous, $longLine, $workbook = 'continuous.csv', 'long-line.csv', 'large.xlsx' | ForEach-Object { Join-Path $scratch $_ }
$deep, $longRecord, $packedLine = 'deep.jsonl', 'long-record.json.gz', 'long-line.log.gz' | ForEach-Object { Join-Path $scratch $_ }

if (-not $Capped) {
    [IO.File]::WriteAllLines($continuous, [string[]] (@('Ms') + (0..3000000)))
    $stream = [IO.File]::Create($longLine)
    $chunk = [Text.Encoding]::ASCII.GetBytes('1' * 1MB)
    $stream.Write([Text.Encoding]::ASCII.GetBytes("A`n"))
    1..300 | ForEach-Object { $stream.Write($chunk) }
    $stream.Dispose()
    Remove-Item -LiteralPath $workbook -ErrorAction Ignore
    $archive = [IO.Compression.ZipFile]::Open($workbook, 'Create')
    $null = $archive.CreateEntry('xl/workbook.xml')
    $stream = $archive.CreateEntry('xl/sharedStrings.xml', 'Fastest').Open()
    1..2100 | ForEach-Object { $stream.Write($chunk) }
    $stream.Dispose()
    $archive.Dispose()
    [IO.File]::WriteAllText($deep, '{"a":' * 1000000)
    foreach ($path in $longRecord, $packedLine) {
        $stream = [IO.Compression.GZipStream]::new([IO.File]::Create($path), [IO.Compression.CompressionLevel]::Fastest)
        $stream.Write([Text.Encoding]::ASCII.GetBytes($path -eq $longRecord ? '[{"a":1},{"a":"' : "#Fields: a b`n1 "))
        1..2000 | ForEach-Object { $stream.Write($chunk) }
        $stream.Dispose()
    }
    $env:DOTNET_GCHeapHardLimit = '10000000'
    Invoke-PowerShell '-File', $PSCommandPath, '-Capped'
    Remove-Item -LiteralPath $longLine
    return
}

$cases = [ordered] @{
    GridTooLarge     = { Get-Convolution -Sample ((0, 1) * 50 + 1e15), (0, 1) }
    TooManyValues    = { Import-DiscreteSample -LiteralPath $continuous }
    TooManyVariables = { Get-Convolution -Sample (1..1001 | ForEach-Object { , (0, 1) }) }
    TooManyCells     = { Test-ConvolutionEquality -Sample (0..50000), (0..50000) -ReferenceSample (0..50000) -Method Wald }
    TooManyOutcomes  = { New-PowerScenario -P 0.3 -Q 0.8 -Size 1e9 | Invoke-PowerSimulation -Exact }
    LineTooLong      = { Import-DiscreteSample -LiteralPath $longLine }
    WorkbookTooLarge = { Import-DiscreteSample -LiteralPath $workbook }
    NestingTooDeep   = { Import-DiscreteSample -LiteralPath $deep }
    'LineTooLong, in a JSON array' = { Import-DiscreteSample -LiteralPath $longRecord }
    'LineTooLong, in gzip' = { Import-DiscreteSample -LiteralPath $packedLine }
}
foreach ($id in $cases.Keys) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $raised = try { $null = & $cases[$id] } catch { $_.FullyQualifiedErrorId }
    Write-Figure "Past a limit: $id" ('{0:0.00} s' -f $clock.Elapsed.TotalSeconds) 'refused under the cap' ($raised -like "$($id -replace ',.*'),*")
}
