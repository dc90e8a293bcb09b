# The check, the readers and the simulation beside version 1.2. The two versions take turns, each in a new process.
. $PSScriptRoot/Common.ps1

$earlier = Get-Release b3ef9fd
if (-not $earlier) { return }

# The script writes some times, of which the best counts.
function Compare-Release([string] $Label, [string] $Script, [double] $Most, [int] $Turns = 3) {
    $times = foreach ($turn in 1..$Turns) {
        , @(foreach ($root in "$PSScriptRoot/..", $earlier) {
                $command = "`$WarningPreference = `$ProgressPreference = 'SilentlyContinue'; Import-Module '$root/ConvStat.psd1'; $Script"
                ([double[]] (Invoke-PowerShell '-Command', $command) | Measure-Object -Minimum).Minimum
            })
    }
    $ours, $theirs = 0, 1 | ForEach-Object { $side = $_; ($times | ForEach-Object { $_[$side] } | Measure-Object -Minimum).Minimum }
    Write-Figure "${Label}: over 1.2" ('{0:0.00} times ({1:0.00} s)' -f ($ours / $theirs), $ours) "at most $Most" ($ours -le $Most * $theirs)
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

# Equal code differs by several percent from run to run, so no slower means within a tenth.
$long = '-NameProperty Stage -ValueProperty Ms -GroupBy Host -TimeProperty Time'
$imports = [ordered] @{
    CSV          = "'$(New-TimedLog 5000000 csv)' $long"
    'JSON Lines' = "'$(New-TimedLog 5000000 jsonl)' $long"
    nginx        = "'$(New-LatencyLog nginx 2000000)' rt, uct, urt"
    HAProxy      = "'$(New-LatencyLog HAProxy 2000000)' Tc, Tr, Ta"
    AWS          = "'$(New-LatencyLog AWS 2000000)' target_processing_time"
    logfmt       = "'$(New-LatencyLog logfmt 2000000)' dns, connect, service"
}
foreach ($name in $imports.Keys) { Compare-Release "Reading $name" (Get-Repeated "Import-DiscreteSample $($imports[$name])") 1.1 }

$simulation = 'New-PowerScenario -P 0.3 -Q 0.8 -Rho 0.25 -Size {0} | Invoke-PowerSimulation -Replicates {1} -Seed 1'
Compare-Release 'Simulating samples of 100' (Get-Repeated ($simulation -f 100, 3000000)) 1.1
Compare-Release 'Simulating samples of 10' (Get-Repeated ($simulation -f 10, 200000)) 1.1

$path, $read = (New-TimedLog 5000000 csv), @{ NameProperty = 'Stage'; ValueProperty = 'Ms'; GroupBy = 'Host' }
foreach ($condition in 'Ms -lt 100000', 'Host -notlike db*') {
    $ours, $theirs = Measure-Pair { Import-DiscreteSample $path @read -Where $condition } { Import-DiscreteSample $path @read }
    Write-Figure "-Where '$condition' over none" ('{0:0.00} times ({1:0.00} s)' -f ($ours / $theirs), $ours) 'at most 1.25' ($ours -le 1.25 * $theirs)
}
