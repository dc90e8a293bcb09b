BeforeDiscovery { $releases = Get-ChildItem $PSScriptRoot/../data/releases }

BeforeAll { . $PSScriptRoot/Common.ps1 }

Describe 'A call that worked' {
    It 'in <_.BaseName> binds each abbreviation to the same parameter' -ForEach $releases {
        $commands = Get-Content -LiteralPath $_ | ForEach-Object {
            $command, $parameter, $null, $alias = $_ -split ' -?'
            @{ Command = $command; Parameter = $parameter; Spelling = $alias ?? $parameter }
        } | Group-Object { $_.Command }
        $checked = foreach ($command in $commands) {
            $now = Get-Command $command.Name
            foreach ($prefix in $command.Group.Spelling | ForEach-Object {
                $word = $_
                1..$word.Length | ForEach-Object { $word.Substring(0, $_) }
            } | Sort-Object -Unique) {
                # PowerShell takes an exact name, or else the only one of a cmdlet's own parameters that begins so.
                $exact = $command.Group.Where{ $_.Spelling -eq $prefix }
                $meant = @(($exact ? $exact : $command.Group.Where{ $_.Spelling -like "$prefix*" }).Parameter |
                    Select-Object -Unique)
                if ($meant.Count -ne 1) { continue }
                $bound = try { $now.ResolveParameter($prefix).Name } catch { 'nothing' }
                $bound -eq $meant[0] ? 'same' : "$now -$prefix was -$meant"
            }
        }
        $checked -ne 'same' -join "`n" | Should -BeNullOrEmpty
        $checked.Count | Should -BeGreaterThan 700
    }

    It 'still says that <Name> needs rows' -ForEach @(
        @{ Name = 'GroupBy'; Call = { Test-ConvolutionFit -Sample 0, 1 -Expected 0.5, 0.5 -GroupBy x } }
        @{
            Name = 'TimeProperty'
            Call = { Test-ConvolutionEquality -Sample 0, 1 -ReferenceSample 0, 1 -TimeProperty x }
        }
        @{ Name = 'RoundTo'; Call = { Get-Convolution -Distribution 0.5, 0.5 -RoundTo 2 } }
        @{ Name = 'CountProperty'; Call = { ConvertTo-DiscreteSample -Count 1, 2 -CountProperty x } }
    ) { Assert-Error InvalidParameter $Call "-$Name applies to rows*Pipe the rows in*" }

    It 'warns that several dictionaries of counts are one variable, and its remedy works' {
        $dictionaries = @{ 1 = 5; 2 = 7 }, @{ 1 = 6; 2 = 8 }
        $dictionaries | ConvertTo-DiscreteSample -WarningVariable warnings | Format-Tally | Should -Be 'Value 1:11 2:15'
        $warnings | Should -BeLike '*one variable*-Property 1, 2*'
        $dictionaries | ConvertTo-DiscreteSample -Property 1, 2 | Format-Tally | Should -Be '1 5:1 6:1', '2 7:1 8:1'
        ($dictionaries | Test-ConvolutionEquality 1 2).MeanDifference | Should -Be -2
        $null = $dictionaries[0] | ConvertTo-DiscreteSample -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
    }
}

Describe 'A stored result' {
    It 'of version 1.0 has a conclusion' {
        $stored = (Import-Clixml $root/tests/data/stored/format-1/results.clixml)[0..3]
        $expected = $stored | ForEach-Object { $_.Rejected ? 'Different' : 'NoDifferenceFound' }
        $stored.Conclusion | Should -Be $expected
        [regex]::Matches(($stored | Out-String -Width 200), '(?m) (Different|NoDifferenceFound)\s*$').Value.Trim() |
            Should -Be $expected
    }

    It 'of version 1.2 keeps its words and its missing time in a report, from <_>' -ForEach 'results.clixml',
        'results.json' {
        $path = "$root/tests/data/stored/results-1.2/$_"
        $stored = $_ -like '*.json' ? (Get-Content $path -Raw | ConvertFrom-Json) : (Import-Clixml $path)
        $page = Get-Content ($stored | Export-ConvolutionReport $TestDrive/stored.html -Force -PassThru) -Raw
        $page | Should -BeLike '*>slower<*>missing time<*Connect*'
        $stored[0..2].Verdict | ForEach-Object { $page | Should -BeLike "*$_*" }
    }

    It 'still says faster, and what decided it' {
        $earlier = 101..200 | ConvertTo-DiscreteSample -Unit ms
        $live = 1..100 | ConvertTo-DiscreteSample -Unit ms |
            Test-ConvolutionEquality -Baseline $earlier -Within 10% -Direction Higher
        $stored = Copy-ByRemoting $live
        "$($stored.Finding) $($stored.DecidedBy)" | Should -Be 'Lower Percentiles'
        Get-Content ($stored | Export-ConvolutionReport $TestDrive/stored.html -Force -PassThru) -Raw |
            Should -BeLike '*>faster<*'
    }

    It 'shows no statistic beside the p-value of another criterion' {
        $result = Test-ConvolutionEquality -Sample (1..100) -ReferenceSample (31..130) -Within 50
        $result | Out-String | Should -Not -Match ('{0:g5}' -f $result.Statistic)
        $result.DecidedBy | Should -Be Percentiles
        $result.Statistic | Should -BeLessThan 0
    }

    It 'of version 1.1 keeps its conclusion and its words in a report, from <_>' -ForEach 'results.clixml',
        'results.json' {
        $path = "$root/tests/data/stored/format-2/$_"
        $stored = $_ -like '*.json' ? (Get-Content $path -Raw | ConvertFrom-Json) : (Import-Clixml $path)
        $stored[0..3].Conclusion | Should -Be Equivalent, Different, Different, TooFewData
        $page = Get-Content ($stored | Export-ConvolutionReport $TestDrive/stored.html -Force -PassThru) -Raw
        $page | Should -BeLike '*gone.csv*within the tolerance*Covariance ranks*Power*'
        $stored[0..3].Verdict | ForEach-Object { $page | Should -BeLike "*$_*" }
    }
}

Describe 'What version 1.3 stored' {
    BeforeAll {
        $stored = "$root/tests/data/stored/version-1.3"

        function Import-Stored([string] $Name) {
            $Name -like '*.json' ? (Get-Content $stored/$Name -Raw | ConvertFrom-Json) : (Import-Clixml $stored/$Name)
        }
    }

    It 'has samples that open whole, from <_>' -ForEach 'samples.clixml', 'samples.json', 'samples.csv' {
        $samples = $_ -like '*.csv' ? (Import-DiscreteSample $stored/$_) : (Import-Stored $_ | ConvertTo-DiscreteSample)
        $written = Import-Stored samples.json | Sort-Object Name
        $samples = $samples | Sort-Object Name
        $samples.Size | Should -Be 240, 240, 240, 3110, 240, 240, 6088
        $samples | Format-Tally | Should -Be ($written | Format-Tally)
        $samples.BlockCounts | Should -Be $written.BlockCounts
    }

    It 'has results that keep their words in a report, from <_>' -ForEach 'results.clixml', 'results.json' {
        $results = Import-Stored $_
        $page = Get-Content ($results | Export-ConvolutionReport $TestDrive/stored.html -Force -PassThru) -Raw
        $results.Verdict | ForEach-Object { $page | Should -BeLike "*$_*" }
    }

    It 'has the result of a check that still makes a report, from <_>' -ForEach 'check.clixml', 'check.json' {
        $check = Import-Stored $_
        $page = Get-Content ($check | Export-ConvolutionReport $TestDrive/stored.html -Force -PassThru) -Raw
        $page | Should -BeLike '*2 hosts checked: 1 slower*web-02*27.9 ms slower*web-01*'
    }
}

Describe 'What version 1.4 stored' {
    BeforeAll { $stored = "$root/tests/data/stored/version-1.4" }

    It 'has samples of the formats 3 and 4 that open whole, from <_>' -ForEach 'samples.clixml', 'samples.json', 'samples.csv' {
        $samples = $_ -like '*.clixml' ? (Import-Clixml $stored/$_ | ConvertTo-DiscreteSample) :
            $_ -like '*.csv' ? (Import-DiscreteSample $stored/$_) :
            (Get-Content $stored/$_ -Raw | ConvertFrom-Json | ConvertTo-DiscreteSample)
        $written = Get-Content $stored/samples.json -Raw | ConvertFrom-Json
        $samples | ForEach-Object { "$($_.FormatVersion) $($_.Size) $($_.BlockCounts) $($_.Notes)" } |
            Should -Be ($written | ForEach-Object { "$($_.FormatVersion) $($_.Size) $($_.BlockCounts) $($_.Notes)" })
        $samples.FormatVersion | Should -Be 3, 4, 4
        Assert-Close $written[1].Mean $samples[1].Mean
    }

    It 'has results and changes that keep their words in a report, from <_>' -ForEach 'results.clixml', 'results.json' {
        $results = $_ -like '*.json' ? (Get-Content $stored/$_ -Raw | ConvertFrom-Json) : (Import-Clixml $stored/$_)
        $page = Get-Content ($results | Export-ConvolutionReport $TestDrive/stored.html -Force -PassThru) -Raw
        $results[0].Verdict, $results[1].Verdict, $results[2].Finding, 'in each cluster' |
            ForEach-Object { $page | Should -BeLike "*$_*" }
    }
}
