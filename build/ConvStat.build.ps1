# The tasks of build.ps1, for Invoke-Build.
param([string] $Published, [string] $Series, [string] $Destination, [string[]] $Only, [switch] $NoBuild)

$root = Split-Path $PSScriptRoot
$BuildRoot = $root
. $PSScriptRoot/Tools.ps1
$version = [regex]::Match((Get-Content -LiteralPath $root/ConvStat.psd1 -Raw), 'ModuleVersion\D+([\d.]+)').Groups[1].Value
$stage = "$root/artifacts/module/ConvStat"

function Invoke-Script([string] $Path, [string[]] $ArgumentList = @()) {
    exec { Invoke-PowerShell (@('-File', "$root/$Path") + $ArgumentList) }
}

task Compile -If (-not $NoBuild) {
    exec { dotnet build src/ConvStat.PowerShell --configuration Release --verbosity quiet --nologo }
    remove bin, en-US
    foreach ($framework in 'net8.0', 'netstandard2.0') {
        $deps = New-Item bin/$framework/deps -ItemType Directory
        foreach ($assembly in Get-ChildItem artifacts/bin/ConvStat.PowerShell/release_$framework -Filter *.dll) {
            Copy-Item -LiteralPath $assembly.FullName ($assembly.Name -like 'ConvStat.*' ? $deps.Parent.FullName : $deps.FullName)
        }
    }
    Copy-Item src/ConvStat.PowerShell/Views/*.ps1xml, src/ConvStat.PowerShell/HostCheck.psm1 bin
}

task Help -If (-not $NoBuild) { & $PSScriptRoot/Build-Help.ps1 -Source $root/docs -Destination $root/en-US }

# Synopsis: Builds the module, so that Import-Module ./ConvStat.psd1 works.
task Build Compile, Help

# Synopsis: Runs the module on the example data.
task Demo Build, { Invoke-Script examples/Demo.ps1 }

# Synopsis: Runs every test: xunit for the core and the readers, Pester for the built module.
task Test Build, {
    # Pester keeps only one core busy, so it runs beside xunit, and its output is shown afterwards.
    $pester = $root | ForEach-Object -AsJob -Parallel {
        . $_/build/Tools.ps1
        $output = Invoke-PowerShell '-File', "$_/tests/Invoke-Tests.ps1" 2>&1 | Out-String
        @{ Output = $output; ExitCode = $LASTEXITCODE }
    }

    # A debug build asserts the bounds of unsafe code. It is optimized, since some tests simulate many replicates.
    try {
        foreach ($project in 'Core', 'Data') {
            exec { dotnet test tests/ConvStat.$project.Tests --configuration Debug --property:Optimize=true --nologo }
        }
        'Waiting for Pester.'
        $result = Receive-Job $pester -Wait
    }
    finally { Remove-Job $pester -Force }
    $result.Output
    assert ($result.ExitCode -eq 0) 'The Pester tests failed.'
}

# Synopsis: Checks the formatting, and compiles every project with its analyzers.
task Lint {
    exec { dotnet tool restore }
    exec { dotnet csharpier check . }
    exec { dotnet build ConvStat.slnx --configuration Release --verbosity quiet --nologo }
    if (Get-Module PSScriptAnalyzer -ListAvailable) {
        $findings = 'build.ps1', 'build', 'examples', 'studies', 'benchmarks' | ForEach-Object { Invoke-ScriptAnalyzer $_ -Recurse -Severity Error }
        assert (-not $findings) ($findings | Out-String)
    }
}

# Synopsis: Formats the code.
task Format {
    exec { dotnet tool restore }
    exec { dotnet csharpier format . }
}

# Synopsis: Runs Pester on PowerShell 7.4, and the netstandard2.0 core and readers under Mono.
task TestHosts Build, {
    exec { dotnet publish tests/ConvStat.PowerShell74 --use-current-runtime --self-contained --output artifacts/pwsh74 --verbosity quiet --nologo }
    exec { ./artifacts/pwsh74/pwsh -NoLogo -NoProfile -NonInteractive -File tests/Invoke-Tests.ps1 -ExcludeTag OneHost }
    exec { dotnet build tests/ConvStat.MonoCheck --configuration Release --verbosity quiet --nologo }
    exec { mono artifacts/bin/ConvStat.MonoCheck/release/ConvStat.MonoCheck.exe }
}

# Synopsis: Runs Pester on the Windows builds of .NET and PowerShell, under Wine.
task TestWindows Build, {
    assert (Get-Command wine -ErrorAction Ignore) 'Install Wine. On Debian: apt-get install wine wine64'
    exec { dotnet publish tests/ConvStat.WineHost --runtime win-x64 --self-contained --output artifacts/windows --verbosity quiet --nologo }
    Invoke-Script tests/Invoke-WineTests.ps1 (@('-Program', "$root/artifacts/windows/pwsh.exe") + ($Only ? '-Name', $Only[0] : @()))
}

# Synopsis: Runs the main job outside the checkout, from the package and from a fresh clone.
task TestInstall Package, { Invoke-Script tests/Invoke-Tests.ps1 '-Folder', 'Install' }

task Stage Build, {
    remove $stage
    $null = New-Item $stage -ItemType Directory
    Copy-Item ConvStat.psd1, LICENSE, THIRD-PARTY-NOTICES.md, bin, en-US $stage -Recurse

    # Find-PSResource -CommandName searches these tags, and Compress-PSResource does not add them.
    $manifest = Get-Content ConvStat.psd1 -Raw
    $tags = [regex]::Matches($manifest, "(?m)^ +'(\w+-\w+)'$") | ForEach-Object { "'PSCmdlet_$($_.Groups[1])', 'PSCommand_$($_.Groups[1])', " }
    Set-Content -LiteralPath $stage/ConvStat.psd1 ($manifest -replace '(?<=Tags += )', "'PSIncludes_Cmdlet', $(-join $tags)") -NoNewline
}

# Synopsis: Makes artifacts/package/ConvStat.<version>.nupkg, ready for the PowerShell Gallery.
task Package Stage, {
    remove artifacts/package
    $folder = New-Item artifacts/package -ItemType Directory
    Compress-PSResource -Path $stage -DestinationPath $folder.FullName
    "Made $(Join-Path $folder.FullName "ConvStat.$version.nupkg")"
}

# Synopsis: Installs the module for the current user, or into -Destination.
task Install Stage, {
    # Windows PowerShell 5.1 and PowerShell 7 each look in a folder of their own.
    $folders = $Destination ? $Destination :
        $IsWindows ? ('PowerShell', 'WindowsPowerShell' | ForEach-Object { Join-Path ([Environment]::GetFolderPath('MyDocuments')) $_ Modules }) :
        [System.Management.Automation.Platform]::SelectProductNameForDirectory('USER_MODULES')
    foreach ($modules in $folders) {
        $target = Join-Path $modules ConvStat $version
        $null = [IO.Directory]::CreateDirectory((Split-Path $target))

        # The copy is whole before it takes the place of an earlier one.
        $draft, $earlier = "$target.new", "$target.old"
        Remove-Item -LiteralPath $draft, $earlier -Recurse -Force -ErrorAction Ignore
        Copy-Item -LiteralPath $stage $draft -Recurse
        if (Test-Path -LiteralPath $target) { [IO.Directory]::Move($target, $earlier) }
        [IO.Directory]::Move($draft, $target)
        Remove-Item -LiteralPath $earlier -Recurse -Force -ErrorAction Ignore
        "Installed ConvStat $version in $target"
    }
}

# Synopsis: Simulates and draws the paper's three figures, and compares every rate with those in -Published.
task Reproduce Build, { Invoke-Script studies/Reproduce.ps1 ($Published ? '-Published', $Published : @()) }

# Synopsis: Measures false alarms, power and bounds on synthetic designs, and on the time series in -Series.
task Calibrate {
    $arguments = @($Only) + ($Series ? '--series', $Series : @())
    exec { dotnet run --project studies/ConvStat.Calibration --configuration Release -- @arguments }
}

# Synopsis: Plants faults in synthetic fleets and schedules, and lists where the check falls short. -Only gives the seeds.
task Drill Build, {
    $python = Find-Python 'numpy, scipy, pandas'
    assert $python 'Install Python 3 with NumPy, SciPy and pandas. On Debian: apt-get install python3-scipy python3-pandas'
    foreach ($seed in $Only ? $Only : 2) {
        exec { & $python -B studies/drill/make_drill.py artifacts/drill $seed }
        try { Invoke-Script studies/drill/Invoke-Drill.ps1 artifacts/drill } finally { remove artifacts/drill }
    }
}

# Synopsis: Writes the expected values in tests/data again, with the independent implementation in Python.
task Reference {
    $python = Find-Python 'numpy, scipy, sympy'
    assert $python 'Install Python 3 with NumPy, SciPy and SymPy. On Debian: apt-get install python3-scipy python3-sympy'
    foreach ($name in $Only ? $Only : 'cases', 'verdicts', 'allowances', 'scans', 'everyday', 'models') {
        $seed = $name -eq 'everyday' ? @() : 1
        exec { & $python "tests/reference/make_$name.py" $seed "tests/data/$name.json.new" }
        Move-Item "tests/data/$name.json.new" "tests/data/$name.json" -Force
    }
}

# Synopsis: Measures speed and memory beside earlier versions, NumPy, DuckDB, pandas, mawk and built-in cmdlets.
task Benchmark Build, {
    foreach ($part in $Only ? $Only : 'Simulation', 'Release', 'Fleet', 'Questions', 'Trees', 'Histograms', 'Logs', 'Lines', 'Import', 'Scale', 'Limits', 'Kernels') {
        if ($part -eq 'Kernels') { exec { dotnet run --project benchmarks/ConvStat.Benchmarks --configuration Release } }
        else { Invoke-Script benchmarks/Measure-$part.ps1 }
    }
}

# Synopsis: Rewrites the generated parts of the docs: syntax, parameter metadata and the output of examples.
task Docs Compile, { Invoke-Script build/Update-Docs.ps1 }, Help
