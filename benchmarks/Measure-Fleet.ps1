# Ten thousand groups of 300 timed rows, beside version 1.1, Export-Clixml and a tenth of the groups.
. $PSScriptRoot/Common.ps1

function Measure-Step([string] $Step, [int] $Hosts = 10000, [int] $Week = 1, [string] $Target = '-', [string] $Root = "$PSScriptRoot/..") {
    $log = New-LatencyLog csv (300 * $Hosts) $Hosts $Week
    [double[]] (Invoke-PowerShell '-File', "$PSScriptRoot/Get-FleetTime.ps1", "$Root/ConvStat.psd1", $log, $Step, $Target)
}

$earlier, $folder = (Get-Release 5c16bd9), (Join-Path $scratch checks)
if (-not $earlier) { return }
Remove-Item -LiteralPath $folder -Recurse -Force -ErrorAction Ignore
$null = New-Item $folder -ItemType Directory

$ours, $theirs = (Measure-Step Test), (Measure-Step Test -Root $earlier)
$ratio = $theirs[0] / $ours[0]
Write-Figure 'Testing the stages, first run: 1.1 over ConvStat' ('{0:0.0} times ({1:0.0} s)' -f $ratio, $ours[0]) 'at least 3' ($ratio -ge 3)
$ours, $theirs = ($ours | Measure-Object -Minimum).Minimum, ($theirs | Measure-Object -Minimum).Minimum
Write-Figure 'The same, best of three' ('{0:0.0} times ({1:0.0} s)' -f ($theirs / $ours), $ours) 'at least 3' ($theirs -ge 3 * $ours)

# Without stages, a first run tests nothing: it stores the baselines and writes the page.
$ours, $theirs = (Measure-Step Save -Target $folder/saved), (Measure-Step Export -Target $folder/saved.xml -Root $earlier)
Write-Figure "Saving: Export-Clixml over the check's first run" ('{0:0} times ({1:0.0} s)' -f ($theirs / $ours), $ours) 'at least 10' ($theirs -ge 10 * $ours)
$ours, $theirs = Get-Item -LiteralPath $folder/saved/baseline.jsonl.gz, $folder/saved.xml | ForEach-Object Length
Write-Figure 'The same in size' ('{0:0} times ({1:0.0} MB)' -f ($theirs / $ours), ($ours / 1MB)) 'at least 4' ($theirs -ge 4 * $ours)

$small, $large = 1000, 10000 | ForEach-Object { $null = Measure-Step Save $_ -Target $folder/$_; Measure-Step Check $_ -Week 2 -Target $folder/$_ }
Write-Figure 'A check against baselines: 10,000 groups over 1,000' ('{0:0.0} times ({1:0.0} s)' -f ($large / $small), $large) 'at most 12' ($large -le 12 * $small)

foreach ($week in 1, 1, 2, 2) {
    $command = "Import-Module '$PSScriptRoot/../ConvStat.psd1'; & '$PSScriptRoot/../examples/Invoke-WeeklyCheck.ps1' '$(New-LatencyLog csv 3000000 10000 $week)' '$folder/capped' *>&1 | Out-String; `"Exit `$LASTEXITCODE`""
    $env:DOTNET_GCHeapHardLimit = '10000000'
    $output = try { (Invoke-PowerShell '-Command', $command) -join ' ' } catch { 'aborted' } finally { $env:DOTNET_GCHeapHardLimit = $null }
    $outcome = $output -match 'not enough memory.*Exit 2$' ? 'OutOfMemory, exit code 2' : $output -match 'hosts checked.*Exit \d$' ? 'finished' : 'aborted'
    Write-Figure "The weekly script under a 256 MB heap, week $week" $outcome 'no abort' ($outcome -ne 'aborted')
}
