# The check, the readers and the simulation beside version 1.3. The two versions take turns, each in a new process.
. $PSScriptRoot/Common.ps1

$earlier = Get-Release 6cec07d
if (-not $earlier) { return }

# The script writes some times, of which the best counts.
function Compare-Release([string] $Label, [string] $Script, [double] $Most, [int] $Turns = 3, [string] $Unit = 's') {
    $times = @(foreach ($turn in 1..$Turns) {
            , @(foreach ($root in "$PSScriptRoot/..", $earlier) {
                    $command = "`$WarningPreference = `$ProgressPreference = 'SilentlyContinue'; Import-Module '$root/ConvStat.psd1'; $Script"
                    ([double[]] (Invoke-PowerShell '-Command', $command) | Measure-Object -Minimum).Minimum
                })
        })
    $ours, $theirs = 0, 1 | ForEach-Object { $side = $_; ($times | ForEach-Object { $_[$side] } | Measure-Object -Minimum).Minimum }
    Write-Figure "${Label}: over 1.3" ('{0:0.00} times ({1:0.00} {2})' -f ($ours / $theirs), $ours, $Unit) "at most $Most" ($ours -le $Most * $theirs)
}

function Get-Repeated([string] $Script) { "1..7 | ForEach-Object { (Measure-Command { $Script }).TotalSeconds }" }

$first, $second = 1, 2 | ForEach-Object { New-LatencyLog csv 3000000 10000 $_ }
Compare-Release 'A whole check of 10,000 hosts' -Most 1.25 -Turns 2 -Script @"
`$folder = '$scratch/release-check'; Remove-Item `$folder -Recurse -Force -ErrorAction Ignore
`$read = @{ Property = 'Dns', 'Connect', 'Total'; GroupBy = 'Host'; TimeProperty = 'Time' }
`$null = Import-DiscreteSample '$first' @read | Invoke-ConvolutionCheck `$folder 6> `$null
`$samples = Import-DiscreteSample '$second' @read
(Measure-Command { `$samples | Invoke-ConvolutionCheck `$folder -Stage Dns, Connect 6> `$null }).TotalSeconds
"@

# Three months of days are the most that the check remembers. The files are small, so that the memory counts for more.
$weeks = 1..15 | ForEach-Object { New-LatencyLog csv 300000 1000 $_ }
Compare-Release 'A check of 1,000 hosts with a full memory' -Most 2 -Turns 1 -Script @"
`$folder = '$scratch/release-check'; Remove-Item `$folder -Recurse -Force -ErrorAction Ignore
foreach (`$week in '$($weeks -join "', '")') {
    `$samples = Import-DiscreteSample `$week Dns, Connect, Total -GroupBy Host -TimeProperty Time
    `$seconds = (Measure-Command { `$samples | Invoke-ConvolutionCheck `$folder -Stage Dns, Connect 6> `$null }).TotalSeconds
    if (`$week -match '-1[345].csv') { `$seconds }
}
"@

$busy = 1, 2 | ForEach-Object { New-LatencyLog csv 3000000 40 $_ }
Compare-Release 'Peak memory of a check of 40 busy hosts' -Most 3 -Turns 1 -Unit MB -Script @"
`$folder = '$scratch/release-check'; Remove-Item `$folder -Recurse -Force -ErrorAction Ignore
foreach (`$week in '$($busy -join "', '")') {
    `$null = Import-DiscreteSample `$week Dns, Connect, Total -GroupBy Host -TimeProperty Time | Invoke-ConvolutionCheck `$folder -Stage Dns, Connect 6> `$null
}
(Get-Process -Id `$PID).PeakWorkingSet64 / 1MB
"@

# Equal code differs by several percent from run to run, so no slower means within a tenth.
$long = '-NameProperty Stage -ValueProperty Ms -GroupBy Host'
$imports = [ordered] @{
    CSV          = "'$(New-TimedLog 5000000 csv)' $long"
    'JSON Lines' = "'$(New-TimedLog 5000000 jsonl)' $long"
    nginx        = "'$(New-LatencyLog nginx 2000000)' rt, uct, urt"
    HAProxy      = "'$(New-LatencyLog HAProxy 2000000)' Tc, Tr, Ta"
    AWS          = "'$(New-LatencyLog AWS 2000000)' target_processing_time"
    logfmt       = "'$(New-LatencyLog logfmt 2000000)' dns, connect, service"
}
foreach ($name in $imports.Keys) { Compare-Release "Reading $name" (Get-Repeated "Import-DiscreteSample $($imports[$name])") 1.1 }
Compare-Release 'Reading CSV with times' (Get-Repeated "Import-DiscreteSample $($imports.CSV) -TimeProperty Time") 1.2

$simulation = 'New-PowerScenario -P 0.3 -Q 0.8 -Rho 0.25 -Size {0} | Invoke-PowerSimulation -Replicates {1} -Seed 1'
Compare-Release 'Simulating samples of 100' (Get-Repeated ($simulation -f 100, 3000000)) 1.5
Compare-Release 'Simulating samples of 10' (Get-Repeated ($simulation -f 10, 200000)) 1.5
$lopsided = '$a, $b, $total = 0.1, 5, 5.1 | ForEach-Object { New-DiscreteDistribution -Poisson $_ }; ' +
    'New-PowerScenario $a, $b $total -LeftSize 500, 40 -RightSize 1000 | Invoke-PowerSimulation -Replicates 100000 -Seed 1'
Compare-Release 'Simulating lopsided sizes' (Get-Repeated $lopsided) 1.5

$path, $read = (New-TimedLog 5000000 csv), @{ NameProperty = 'Stage'; ValueProperty = 'Ms'; GroupBy = 'Host' }
foreach ($condition in 'Ms -lt 100000', 'Host -notlike db*') {
    $ours, $theirs = Measure-Pair { Import-DiscreteSample $path @read -Where $condition } { Import-DiscreteSample $path @read }
    Write-Figure "-Where '$condition' over none" ('{0:0.00} times ({1:0.00} s)' -f ($ours / $theirs), $ours) 'at most 1.25' ($ours -le 1.25 * $theirs)
}
