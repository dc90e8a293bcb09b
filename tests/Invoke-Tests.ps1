# Runs the Pester tests of one folder against the built module.
param([string] $Folder = 'Module', [string[]] $ExcludeTag = @(), [string] $Name = '*')

$ErrorActionPreference = 'Stop'
. $PSScriptRoot/../build/Tools.ps1
Import-Module (Get-ToolManifest -Name Pester)
$ErrorActionPreference = 'Continue'
$ProgressPreference = 'SilentlyContinue'

$result = Invoke-Pester -Configuration @{
    Run    = @{
        Path = @((Get-ChildItem -LiteralPath $PSScriptRoot/$Folder -Filter "$Name.Tests.ps1").FullName)
        PassThru = $true
    }
    Filter = @{ ExcludeTag = $ExcludeTag }
    TestRegistry = @{ Enabled = $false }
}
"PowerShell $($PSVersionTable.PSVersion)"
"$($result.PassedCount) passed, $($result.FailedCount) failed, $($result.SkippedCount) skipped"
exit [int] ($result.Result -ne 'Passed' -or $result.PassedCount -eq 0)
