# Finds the programs and modules that the build and the tests run.

function Get-PackageFolder([string] $Name) {
    $project = "$PSScriptRoot/Tools.csproj"
    $version = ([xml] (Get-Content -LiteralPath $project -Raw)).SelectSingleNode("//PackageDownload[@Include='$Name']").Version.Trim('[]')
    $packages = $env:NUGET_PACKAGES ? $env:NUGET_PACKAGES :
        (dotnet nuget locals global-packages --list --force-english-output) -replace '^.*?global-packages: '
    $folder = Join-Path $packages $Name.ToLowerInvariant() $version
    if (-not (Test-Path -LiteralPath $folder)) {
        dotnet restore $project --verbosity quiet | Out-Host
        if ($LASTEXITCODE) { throw "$Name could not be restored from NuGet." }
    }
    $folder
}

function Get-ToolManifest([string] $Name) {
    (Get-ChildItem -LiteralPath (Join-Path (Get-PackageFolder $Name) tools) -Filter *.psd1 | Select-Object -First 1).FullName
}

# The command line of this PowerShell. Run as a .NET tool, it is not on PATH.
function Get-PowerShellCommand {
    if ([IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet') {
        [Environment]::ProcessPath, (Join-Path $PSHOME pwsh.dll)
    }
    else {
        , @([Environment]::ProcessPath)
    }
}

# Runs a new PowerShell, since a binary module cannot be unloaded or rebuilt once it is imported.
function Invoke-PowerShell([string[]] $ArgumentList) {
    $program, $prefix = Get-PowerShellCommand
    & $program @(@($prefix) -ne $null) -NoLogo -NoProfile -NonInteractive @ArgumentList
}

# A Python that has the module, or nothing. Debian's packages serve /usr/bin/python3.
function Find-Python([string] $Module) {
    $python = Get-Command '/usr/bin/python3', 'python3', 'python' -CommandType Application -ErrorAction Ignore |
        Where-Object { & $_ -c "import $Module" 2> $null; $LASTEXITCODE -eq 0 } |
        Select-Object -First 1
    if (-not $python) { Write-Host "No Python with $Module was found." }
    $python
}
