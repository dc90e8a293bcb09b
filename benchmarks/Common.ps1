# What the benchmarks share. Each prints ratios to a peer that ran in the same process or the same minute.
$ErrorActionPreference = 'Stop'
$ProgressPreference = $WarningPreference = 'SilentlyContinue'
Import-Module $PSScriptRoot/../ConvStat.psd1
. $PSScriptRoot/../build/Tools.ps1
$scratch = [IO.Directory]::CreateDirectory("$PSScriptRoot/../artifacts/benchmarks").FullName

# The seconds of the best of a few runs.
function Measure-Best([scriptblock] $Script, [int] $Runs = 3) {
    (1..$Runs | ForEach-Object { (Measure-Command $Script).TotalSeconds } | Measure-Object -Minimum).Minimum
}

function Write-Figure([string] $Label, [string] $Figure, [string] $Target = '', [bool] $Met = $true) {
    '{0,-58} {1,-24} {2}' -f $Label, $Figure, ($Target ? "$($Met ? 'met' : 'MISSED'): $Target" : '')
}

# A synthetic log of retries, in blocks of up to a hundred thousand random rows.
function New-Log([int] $Rows, [int] $Hosts = 20) {
    $path = Join-Path $scratch "log-$Rows-$Hosts.csv"
    if (Test-Path -LiteralPath $path) { return $path }
    $random = [random]::new(1)
    $stages = 'Dns', 'Connect', 'Total'
    $size = [math]::Min($Rows, [math]::Max(100000, 60 * $Hosts))
    $block = for ($i = 0; $i -lt $size; $i++) {
        $stage = [math]::Floor($i / $Hosts) % 3
        "web-$($i % $Hosts),$($stages[$stage]),$($random.Next(4) + ($stage -eq 2 ? $random.Next(4) : 0))"
    }
    [IO.File]::WriteAllText("$path.part", "Host,Stage,Retries`n")
    1..($Rows / $size) | ForEach-Object { [IO.File]::AppendAllLines("$path.part", [string[]] $block) }
    Move-Item -LiteralPath "$path.part" $path
    $path
}

# A synthetic week of latencies on 20 hosts in long form, as csv, jsonl or csv.gz.
function New-TimedLog([int] $Rows, [string] $Extension) {
    $path = Join-Path $scratch "timed-$Rows.$Extension"
    if (Test-Path -LiteralPath $path) { return $path }
    if (-not ('TimedLog' -as [type])) { Add-Type -LiteralPath $PSScriptRoot/TimedLog.cs }
    [TimedLog]::Write("$path.part", $Rows, $Extension)
    Move-Item -LiteralPath "$path.part" $path
    $path
}

# A synthetic week of requests, in one of the layouts of LatencyLog.cs.
function New-LatencyLog([string] $Layout, [int] $Rows, [int] $Hosts = 1, [int] $Week = 1) {
    $path = Join-Path $scratch "latency-$Rows-$Hosts-$Week.$Layout"
    if (Test-Path -LiteralPath $path) { return $path }
    if (-not ('LatencyLog' -as [type])) { Add-Type -LiteralPath $PSScriptRoot/LatencyLog.cs }
    [LatencyLog]::Write("$path.part", $Layout, $Rows, $Hosts, $Week)
    Move-Item -LiteralPath "$path.part" $path
    $path
}

# The best seconds of two scripts that take turns, so that a busy minute slows both.
function Measure-Pair([scriptblock] $First, [scriptblock] $Second, [int] $Runs = 7) {
    $times = 1..$Runs | ForEach-Object { @{ First = Measure-Best $First -Runs 1; Second = Measure-Best $Second -Runs 1 } }
    ($times.First | Measure-Object -Minimum).Minimum, ($times.Second | Measure-Object -Minimum).Minimum
}

# The folder of an earlier release, built from this clone's history. Nothing, where the clone lacks its commit.
function Get-Release([string] $Commit) {
    $folder = Join-Path $scratch "release-$Commit"
    if (Test-Path -LiteralPath $folder/bin) { return $folder }
    git -C $PSScriptRoot/.. archive --output "$folder.zip" $Commit
    if ($LASTEXITCODE) { Write-Host "Commit $Commit is not in this clone, so this part is skipped."; return }
    Expand-Archive -LiteralPath "$folder.zip" $folder -Force
    $null = Invoke-PowerShell '-File', "$folder/build.ps1", 'Compile'
    $folder
}
