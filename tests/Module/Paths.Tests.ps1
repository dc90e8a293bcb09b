# What differs between Windows and other systems. Each test runs on both.
BeforeAll {
    . $PSScriptRoot/Common.ps1
    $folder = (New-Item $TestDrive/logs -ItemType Directory).FullName
    $log = Join-Path $folder web-01.csv
    Set-Content $log 'Ms', 1, 2, 2
    $result = Test-ConvolutionEquality -Sample (1..9) -ReferenceSample (1..9)
}

Describe 'A path' {
    It 'may have backslashes, wildcards and a drive of PowerShell' {
        $null = New-PSDrive Logs FileSystem $folder
        foreach ($path in ($log -replace '/', '\'), "$folder\*.csv", 'Logs:\web-01.csv', 'TestDrive:\logs\..\logs\web-01.csv') {
            Import-DiscreteSample $path Ms -GroupBy SourceFile | Format-Tally | Should -BeLike 'web-01*/Ms 1:1 2:2'
        }
    }

    It 'may have a drive letter in either case, and any case in its names' -Skip:(-not $IsWindows) {
        $log | Should -Match '^[A-Z]:\\'
        (Import-DiscreteSample $log.ToLowerInvariant()).Size, (Import-DiscreteSample $log.ToUpperInvariant()).Size | Should -Be 3, 3
        Assert-Error PathNotFound { Import-DiscreteSample Q:\gone.csv }
    }
}

Describe 'A file that is open elsewhere' {
    It 'is read while its server writes to it' {
        $writer = [IO.File]::Open($log, 'Append', 'Write', 'Read')
        try { (Import-DiscreteSample $log).Size | Should -Be 3 } finally { $writer.Dispose() }
    }

    It 'gives a clear error where it is locked' {
        $writer = [IO.File]::Open($log, 'Open', 'ReadWrite', 'None')
        try { Assert-Error FileUnreadable { Import-DiscreteSample $log } } finally { $writer.Dispose() }
    }

    It 'is replaced whole, or left whole with an error, while it is being read' {
        Set-Content ($report = Join-Path $folder report.html) old
        $reader = [IO.File]::Open($report, 'Open', 'Read', 'Read')
        try { $result | Export-ConvolutionReport $report -Force -ErrorAction Stop; $outcome = 'replaced' }
        catch { $outcome = $_.FullyQualifiedErrorId -replace ',.*' }
        finally { $reader.Dispose() }
        "$outcome $(@(Get-Content $report)[-1])" | Should -Match '^(replaced .*</html>|FileUnwritable old)$'
        (Get-ChildItem $folder -Force).Name | Should -Be report.html, web-01.csv
    }
}

Describe 'An example script' {
    It '<_.Name> has no syntax that Windows PowerShell 5.1 lacks' -ForEach (Get-ChildItem $PSScriptRoot/../../examples/*.ps1) {
        $tokens = $null
        $null = [Management.Automation.Language.Parser]::ParseFile($_.FullName, [ref] $tokens, [ref] $null)
        if ((Get-Content $_ -Raw) -notmatch '#Requires -Version 7') {
            $tokens.Kind -match '^(Question|AndAnd|OrOr)' | Should -BeNullOrEmpty
        }
    }
}
