# Runs the Pester tests on the Windows builds of .NET and PowerShell, under Wine.
param([Parameter(Mandatory)] [string] $Program, [string] $Name = '*')

$ErrorActionPreference = 'Stop'
. $PSScriptRoot/../build/Tools.ps1
function ConvertTo-WinePath([string] $Path) { "Z:$([IO.Path]::GetFullPath($Path) -replace '/', '\')" }

# Wine has no dotnet command to restore with, so the packages are fetched here.
$null = Get-PackageFolder MathNet.Numerics
$env:NUGET_PACKAGES = ConvertTo-WinePath "$(Get-PackageFolder Pester)/../.."
$env:WINEPREFIX, $env:WINEDEBUG = [IO.Path]::GetFullPath("$PSScriptRoot/../artifacts/wine"), '-all'
$env:PSModulePath = $env:DOTNET_ROOT = $null
$null = [IO.Directory]::CreateDirectory($env:WINEPREFIX)

# Wine's services must be running first, or they would inherit a test's output and never close it.
# Without Mono and Gecko, Wine asks for no download.
sh -c 'exec </dev/null >/dev/null 2>&1; wineserver -p; WINEDLLOVERRIDES="mscoree=;mshtml=" wineboot -i; winecfg -v win10'

# The runtime has crashed under Wine with these three on, and with all the files in one process.
$env:DOTNET_EnableWriteXorExecute = $env:DOTNET_TieredCompilation = $env:DOTNET_gcConcurrent = 0
$script = ConvertTo-WinePath $PSScriptRoot/Invoke-Tests.ps1

# Wine has no SSH server, and its named pipes lack the impersonation that PowerShell's other sessions need.
$runs = Get-ChildItem -LiteralPath $PSScriptRoot/Module -Filter "$Name.Tests.ps1" |
    Where-Object Name -NE Remoting.Tests.ps1 |
    Sort-Object Length -Descending |
    ForEach-Object -ThrottleLimit 2 -Parallel {
        $file = $_.Name -replace '\..*'
        $output = '' | timeout --signal KILL 900 wine $using:Program -File $using:script -Name $file -ExcludeTag LinuxTool 2>&1 | Out-String
        Write-Host "${file}: $($LASTEXITCODE ? $output : ($output.Trim() -split '\n')[-1])"
        [pscustomobject] @{ File = $file; ExitCode = $LASTEXITCODE }
    }
wineserver -k
$failed = @($runs | Where-Object ExitCode)
"$($runs.Count - $failed.Count) of $($runs.Count) files passed under Wine."
exit [int] ($failed.Count -gt 0 -or -not $runs)
