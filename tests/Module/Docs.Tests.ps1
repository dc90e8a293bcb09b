BeforeDiscovery {
    . $PSScriptRoot/Common.ps1
    . $root/build/GeneratedDocs.ps1
    $commands = Get-Command -Module ConvStat
    $pages = Get-DocPage
}

BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $root/build/GeneratedDocs.ps1
    . $root/build/HelpPage.ps1
}

Describe 'Help for <_.Name>' -ForEach $commands {
    BeforeAll {
        $command = $_
        $path = "$root/docs/cmdlets/$($command.Name).md"
    }

    It 'has the cmdlet''s parameters, syntax and metadata' {
        (Read-HelpPage $path).Parameters.Name | Should -Be (Get-OwnParameter $command).Name
        Sync-Metadata (Get-Content $path -Raw) $command |
            Should -BeExactly (Get-Content $path -Raw) -Because './build.ps1 Docs rewrites it'
    }

    It 'has at least two examples that show their output' {
        @((Read-HelpPage $path).Examples | Where-Object { $_.Code -and $_.Output }).Count | Should -BeGreaterOrEqual 2
    }

    It 'is what Get-Help shows' {
        $help = Get-Help $command.Name -Full
        $help.Synopsis | Should -Be (Read-HelpPage $path).Synopsis
        @($help.examples.example).Count | Should -BeGreaterOrEqual 2
        ($help.parameters.parameter | Where-Object { $_.description.Text }).name |
            Should -Be (Get-OwnParameter $command).Name
    }
}

Describe '<_.Name>' -Tag OneHost -ForEach $pages {
    It 'has examples that run and print what it shows, and links that lead somewhere' {
        $text = Get-Content -LiteralPath $_ -Raw
        (Sync-ExampleOutput $text) -replace '\s' |
            Should -BeExactly ($text -replace '\s') -Because './build.ps1 Docs rewrites the output'
        foreach ($link in [regex]::Matches($text, '\]\((?!https:)([^)#]+)')) {
            Join-Path $_.Directory $link.Groups[1].Value | Should -Exist
        }
    }
}

Describe 'The docs' {
    It 'have an about topic' { Get-Help about_ConvStat | Should -BeLike '*When the test does not apply*' }

    It 'are built the same way beside a stand-in for PlatyPS, whose complaints are shown' -Tag OneHost {
        $module = New-Item $TestDrive/modules/Microsoft.PowerShell.PlatyPS -ItemType Directory
        $standIn = 'function Test-MarkdownCommandHelp($Path, $LiteralPath) { if ($Path) { $Path -notlike "*Find-*" } }'
        Set-Content $module/Microsoft.PowerShell.PlatyPS.psm1 $standIn
        $shown = Invoke-PowerShell '-Command',
            ("`$env:PSModulePath += '$([IO.Path]::PathSeparator)$TestDrive/modules'; & " +
             "'$root/build/Build-Help.ps1' '$root/docs' '$TestDrive/help'")
        $shown -replace '.*[\\/]| invalid.*' | Should -Be Find-ChangePoint.md, Find-SampleSize.md
        Compare-Object (Get-Content $TestDrive/help/*.xml) (Get-Content $root/en-US/*.xml) | Should -BeNullOrEmpty
        (Get-Help Test-ConvolutionFit -Parameter Alpha).defaultValue | Should -Be 0.05
    }

    It 'list every error ID' {
        $listed = [regex]::Matches((Get-Content $root/docs/errors.md -Raw), '(?m)^\| `(\w+)`') |
            ForEach-Object { $_.Groups[1].Value }
        $listed | Sort-Object |
            Should -Be ([ConvStat.DiscreteSample].Assembly.GetType('ConvStat.ErrorId').GetEnumNames() | Sort-Object)
    }

    It 'map the paper to code and tests that exist' {
        $source = (Get-ChildItem $root/src, $root/tests -Filter *.cs -Recurse | Get-Content -Raw) -join ''
        $names = [regex]::Matches(((Get-Content $root/docs/method/paper.md) -match
            '^\| (Lemma|Proposition|Theorem|Corollary) ') -join '', '`(?:\w+\.)?(\w+)`')
        $names.Count | Should -BeGreaterThan 20
        foreach ($name in $names) {
            $source -match "(class|record|void) $($name.Groups[1])\b" | Should -BeTrue -Because $name
        }
    }

    It 'complete <Line> with <Word>' -ForEach @(
        @{ Line = 'Test-ConvolutionFit -Method P'; Word = 'Pearson' }
        @{ Line = 'Test-SubIndependence -Adjust B'; Word = 'BenjaminiHochberg' }
        @{ Line = 'Find-SampleSize -Test E'; Word = 'Equality' }
        @{ Line = 'Import-DiscreteSample -Encoding uni'; Word = 'unicode' }
        @{ Line = 'New-PowerScenario -Figure 3'; Word = '3' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Word
    }
}
