$root = Convert-Path -LiteralPath $PSScriptRoot/../..
Import-Module $root/ConvStat.psd1
. $root/build/Tools.ps1
$WarningPreference = 'SilentlyContinue'
$long = @{ NameProperty = 'Stage'; ValueProperty = 'Retries' }

# Samples as one line each, such as "web/Dns 0:3 1:2 missing 1".
function Format-Tally {
    process {
        $sample = $_
        $pairs = for ($i = 0; $i -lt $sample.Counts.Count; $i++) { "$($sample.Values[$i]):$($sample.Counts[$i])" }
        (@("$($sample.Group)/$($sample.Name)".TrimStart('/')) + $pairs +
            ($sample.Missing ? "missing $($sample.Missing)" : @())) -join ' '
    }
}

function Copy-ByRemoting([object[]] $Objects) {
    foreach ($item in $Objects) {
        [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($item, 1))
    }
}

function New-Counts([string] $Name, [long[]] $Count) { ConvertTo-DiscreteSample -Name $Name -Count $Count }

# NaN sorts below every number and $null becomes 0, so neither may reach Should -BeLessOrEqual.
function Assert-Close([double] $Expected, [object] $Actual, [double] $Relative = 1e-9) {
    $Actual -is [ValueType] -and [math]::Abs($Actual - $Expected) / [math]::Abs($Expected) -le $Relative -and
        -not [double]::IsNaN($Actual) |
        Should -BeTrue -Because "$Actual should be $Expected"
}

function Assert-Error([string] $Id, [scriptblock] $Script, [string] $Message = '*') {
    { $ErrorActionPreference = 'Stop'; & $Script } | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
}

# Skips a test whose tool is missing, except where CI has promised every tool.
function Skip-Unless([object] $Condition, [string] $Reason) {
    if ($Condition) { return }
    if ($env:CONVSTAT_TEST_ALL) { throw $Reason }
    Write-Host "Skipped, because $Reason."
    Set-ItResult -Skipped -Because $Reason
}

# A copy of the built module in a folder of modules, under another version number if one is given.
function Copy-Module([string] $Folder, [string] $Version) {
    $target = New-Item (Join-Path $Folder ConvStat) -ItemType Directory
    Copy-Item -LiteralPath $root/bin $target -Recurse
    $manifest = Get-Content -LiteralPath $root/ConvStat.psd1 -Raw
    Set-Content (Join-Path $target ConvStat.psd1) ($Version ?
        ($manifest -replace "(?<=ModuleVersion\s+= ')[\d.]+", $Version) : $manifest)
    $target.FullName
}

# Imports with arguments as a user types them. The warnings are left in $script:warned.
function Import-Typed([string] $Arguments) {
    & ([scriptblock]::Create("Import-DiscreteSample $Arguments -ErrorAction Stop -WarningVariable script:warned"))
}

# Windows without ICU knows zones only by their Windows names.
$chicago, $tokyo = $IsWindows ? ('Central Standard Time', 'Tokyo Standard Time') : ('America/Chicago', 'Asia/Tokyo')
