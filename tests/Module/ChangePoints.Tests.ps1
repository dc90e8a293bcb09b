BeforeAll {
    . $PSScriptRoot/Common.ps1
    Push-Location -LiteralPath $root/tests/data/inputs
    $commits = Import-DiscreteSample commits.csv Ms -GroupBy Bench -TimeProperty Date
}
AfterAll { Pop-Location }

Describe 'Find-ChangePoint' {
    It 'dates a change to its commit, and counts the groups without one' {
        $change = $commits | Find-ChangePoint -InformationVariable told 6> $null
        $commit = Import-Csv commits.csv | Where-Object { $_.N -eq 61 -and $_.Bench -eq 'parse' }
        "$($change.Group) $($change.Time.ToString('s'))" | Should -Be "parse $($commit.Date)"
        Assert-Close 30 $change.ChangePercent 0.1
        "$told" | Should -BeLike '*1 of 2 groups*'
    }

    It 'gives the very row with -InOrder, also among spikes' {
        $random = [random]::new(1)
        $results = 1..120 | ForEach-Object { $random.Next(970, 1030) * ($_ % 17 ? 1 : 2) * ($_ -ge 70 ? 1.2 : 1) }
        ($results | Find-ChangePoint -InOrder).Row | Should -Be 70
    }

    It 'leaves out what is within the allowance, or in the other direction' {
        $commits | Find-ChangePoint -Within 50% 6> $null | Should -BeNullOrEmpty
        $commits | Find-ChangePoint -Direction Lower 6> $null | Should -BeNullOrEmpty
    }

    It 'refuses data without an order, too few, or several variables' {
        Assert-Error InvalidTime { 1..50 | Find-ChangePoint } '*-TimeProperty*-InOrder*'
        Assert-Error TooFewBlocks { 1..5 | Find-ChangePoint -InOrder } '*longer history*'
        Assert-Error InvalidParameter { Import-Csv commits.csv | Find-ChangePoint -InOrder } '*several variables*'
    }

    It 'has a report that draws the series' {
        $file = $commits | Find-ChangePoint 6> $null | Export-ConvolutionReport $TestDrive/changes.html -PassThru
        Get-Content $file -Raw | Should -BeLike '*parse*<svg*'
    }
}

Describe 'Against a baseline' {
    It 'a step that still runs has no end' {
        $parts = 'old', 'new' | ForEach-Object { Import-DiscreteSample step-still-running.csv Total -InOrder -Where "Part -eq $_" }
        ($parts[1] | Test-ConvolutionEquality -Baseline $parts[0]).Verdict | Should -Match '^From row (2[6-9]|3[0-2]) on,'
    }

    It 'a host with two speeds is as it always was' {
        $statuses = @{ Until = '2026-03-09' }, @{ Since = '2026-03-09' } | ForEach-Object {
            (Import-DiscreteSample two-speeds.csv Total -TimeProperty Time @_ |
                Invoke-ConvolutionCheck $TestDrive/check 6> $null).Groups.Status
        }
        $statuses | Should -Be Learning, Ok
    }
}
