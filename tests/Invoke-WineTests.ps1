# Runs the Pester tests on the Windows builds of .NET and PowerShell, under Wine.
param([Parameter(Mandatory)] [string] $Program, [string] $Name = '*')

$ErrorActionPreference = 'Stop'
. $PSScriptRoot/../build/Tools.ps1
function ConvertTo-WinePath([string] $Path) { "Z:$([IO.Path]::GetFullPath($Path) -replace '/', '\')" }

# Wine has no dotnet command to restore with, so the packages are fetched here.
$null = Get-PackageFolder MathNet.Numerics
$env:NUGET_PACKAGES = ConvertTo-WinePath "$(Get-PackageFolder Pester)/../.."

# Wine's folder has a link to the root of the disk, which no tool that walks the checkout may meet.
$env:WINEPREFIX, $env:WINEDEBUG = [IO.Directory]::CreateTempSubdirectory('convstat-wine').FullName, '-all'
$env:PSModulePath = $env:DOTNET_ROOT = $null


# Wine's services must be running first, or they would inherit a test's output and never close it.
# Without Mono and Gecko, Wine asks for no download.
sh -c 'exec </dev/null >/dev/null 2>&1; wineserver -p; WINEDLLOVERRIDES="mscoree=;mshtml=" wineboot -i; winecfg -v win10'

# The runtime has crashed under Wine with these three on, and with all the files in one process.
$env:DOTNET_EnableWriteXorExecute = $env:DOTNET_TieredCompilation = $env:DOTNET_gcConcurrent = 0
$script = ConvertTo-WinePath $PSScriptRoot/Invoke-Tests.ps1

# Wine cannot start the Linux programs that these two files need, nor those of the tests with the tag LinuxTool.
$runs = Get-ChildItem -LiteralPath $PSScriptRoot/Module -Filter "$Name.Tests.ps1" |
    Where-Object Name -NotIn Remoting.Tests.ps1, Prometheus.Tests.ps1 |
    Sort-Object Length -Descending |
    ForEach-Object -ThrottleLimit 2 -Parallel {
        $file = $_.Name -replace '\..*'
        $output = '' | timeout --signal KILL 900 wine $using:Program -File $using:script -Name $file -ExcludeTag LinuxTool 2>&1 | Out-String
        Write-Host "${file}: $($LASTEXITCODE ? $output : ($output.Trim() -split '\n')[-1])"
        [pscustomobject] @{ File = $file; ExitCode = $LASTEXITCODE }
    }
wineserver -k
wineserver -w
[IO.Directory]::Delete($env:WINEPREFIX, $true)
$failed = @($runs | Where-Object ExitCode)
"$($runs.Count - $failed.Count) of $($runs.Count) files passed under Wine."
exit [int] ($failed.Count -gt 0 -or -not $runs)
