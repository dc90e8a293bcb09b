BeforeAll {
    . $PSScriptRoot/Common.ps1
    $columns = 'Dns', 'Connect', 'Total'
    $lastWeek, $thisWeek = 1, 2 | ForEach-Object {
        , (Import-DiscreteSample $root/examples/latency/week-$_/* $columns -GroupBy Host -TimeProperty Time)
    }
    $trips = { $args[0] }, { Copy-ByRemoting $args[0] }, { $args[0] | ConvertTo-Json | ConvertFrom-Json },
        { $args[0] | ConvertTo-Csv | ConvertFrom-Csv }
}

Describe 'Bursts' {
    It 'are warned of after any storage, with the time column, and a rejection repeats it' {
        $plain = 1, 2 | ForEach-Object { Import-DiscreteSample $root/examples/latency/week-$_/web-03.csv.gz Total }
        foreach ($trip in $trips) {
            $result = & $trip $plain[1] | Test-ConvolutionEquality -Baseline $plain[0]
            $result.Warnings | Should -BeLike '*bursts*-TimeProperty Time*-InOrder*'
            $result.Verdict | Should -BeLike '*may be a false alarm*-TimeProperty Time*'
            $result.DesignEffect | Should -BeNullOrEmpty
        }
    }

    It 'cost what the verdict says, by time or by order' {
        $result = $thisWeek | Test-ConvolutionEquality Total -Baseline $lastWeek | Where-Object Group -EQ web-01
        $result.Verdict | Should -BeLike '*weigh as much as*'
        $result.Timeline[0].From | Should -Be ([datetime] '2026-03-02')
        $runs = @(0) * 300 + @(1) * 300 + @(0) * 300 + @(1) * 100
        (Test-ConvolutionFit -Sample $runs -Expected 0.5, 0.5).Conclusion | Should -Be Different
        (Test-ConvolutionFit -Sample $runs -Expected 0.5, 0.5 -InOrder).Conclusion | Should -Be NoDifferenceFound
    }

    It 'leave a group with too few blocks untested, and test the others' {
        $rows = 1..40 | ForEach-Object { @{ G = 'long'; T = $_; A = $_ % 2 }, @{ G = 'short'; T = $_ % 3; A = $_ % 2 } }
        $result = $rows | Test-ConvolutionFit A 0.5,
            0.5 -GroupBy G -TimeProperty T -ErrorVariable errors -ErrorAction SilentlyContinue
        "$($result.Group) $($result.NotTested.Name) $($errors.FullyQualifiedErrorId)" |
            Should -BeLike 'long short TooFewBlocks,*'
    }

    It 'are allowed for in sub-independence' {
        $rows = 0..799 | ForEach-Object {
            $spell = [math]::Floor($_ / 100)
            @{ Spell = $spell; A = $spell % 2; B = [int] ($spell -in 1, 3, 5, 6) }
        }
        ($rows | Test-SubIndependence A, B).Rejected | Should -BeTrue
        $clustered = $rows | Test-SubIndependence A, B -ClusterBy Spell
        "$($clustered.Rejected) $($clustered.Blocks)" | Should -Be 'False 8'
    }
}

Describe 'No false all-clear' {
    BeforeEach {
        Remove-Item $TestDrive/logs -Recurse -ErrorAction Ignore
        Copy-Item $root/examples/logs $TestDrive -Recurse
        $quietly = @{ ErrorAction = 'SilentlyContinue' }
    }

    It 'for a file that could not be read, after any storage' {
        Add-Content $TestDrive/logs/web-03.csv 'web-03,Total,timeout'
        $samples = Import-DiscreteSample $TestDrive/logs/* @long -GroupBy Host @quietly
        $samples | Should -BeOfType ConvStat.DiscreteSample
        foreach ($trip in $trips) {
            $copy = & $trip $samples | Where-Object Group -EQ db-01
            $copy | Test-ConvolutionEquality Dns, Connect Total -Quiet | Should -BeExactly $false
            ($copy | ConvertTo-DiscreteSample | Test-ConvolutionEquality Dns, Connect Total).NotTested[0] |
                Should -BeLike "*web-03.csv: *'timeout'*"
        }
        Test-ConvolutionEquality -Sample $samples[0] -ReferenceSample $samples[0] -Quiet | Should -BeExactly $false
    }

    It 'for a host that lacks a stage' {
        (Get-Content $TestDrive/logs/web-03.csv) -notmatch ',Dns,' | Set-Content $TestDrive/logs/web-03.csv
        $results = Import-DiscreteSample $TestDrive/logs/* @long -GroupBy Host |
            Test-ConvolutionEquality Dns, Connect Total @quietly
        Get-Content (Copy-ByRemoting $results | Export-ConvolutionReport $TestDrive/report.html -Force -PassThru) -Raw |
            Should -BeLike '*not an all-clear*web-03*Dns*no observations*'
    }

    It 'for a group of three rows' {
        $rows = 1..3 | ForEach-Object { @{ A = $_; B = $_ } }
        ($rows | Test-ConvolutionEquality A B).Conclusion | Should -Be TooFewData
        $rows | Test-ConvolutionEquality A B -Quiet | Should -BeExactly $false
    }
}

Describe '-Baseline' {
    It 'tests each variable of each group against its namesake, and adjusts across them all' {
        $results = $thisWeek | Test-ConvolutionEquality -Baseline (Copy-ByRemoting $lastWeek)
        $results.Count | Should -Be 12
        $least = $results | Sort-Object PValue | Select-Object -First 1
        "$($least.Group): $($least.Hypothesis)" | Should -Be 'web-02: Connect ~ baseline Connect'
        Assert-Close (12 * $least.PValue) $least.AdjustedPValue
    }

    It 'takes the right side from the baseline, and an ungrouped one for every group' {
        $fleet = Import-DiscreteSample $root/examples/latency/week-1/* $columns -TimeProperty Time
        $results = $thisWeek | Test-ConvolutionEquality Total 'Dns + Connect' -Baseline $fleet
        $results.Count | Should -Be 4
        $results.DecidedBy | Should -Not -Contain Surge
        $results[0].Rejected | Should -BeFalse
        $results[0].Statistic |
            Should -Be (Test-ConvolutionEquality -Sample $thisWeek[2] -ReferenceSample $fleet[0, 1]).Statistic
    }

    It 'takes the path of samples in <_>' -ForEach 'CLIXML', 'JSON', 'CSV' {
        $path = "$TestDrive/last-week.$_"
        switch ($_) { CLIXML { $lastWeek | Export-Clixml $path } JSON { $lastWeek | ConvertTo-Json |
            Set-Content $path } CSV { $lastWeek | Export-Csv $path } }
        ($thisWeek | Test-ConvolutionEquality Total -Baseline $path).PValue |
            Should -Be ($thisWeek | Test-ConvolutionEquality Total -Baseline $lastWeek).PValue
        Assert-Error PathNotFound { $thisWeek | Test-ConvolutionEquality Total -Baseline gone.xml }
    }

    It 'serves each period of a group, also where it has periods of its own' {
        $before, $days = 1, 2 | ForEach-Object {
            , (Import-DiscreteSample $root/examples/latency/week-$_/web-02* Total -GroupBy Host -TimeProperty Time -Period Day)
        }
        foreach ($baseline in $before, ($lastWeek | Where-Object Group -EQ web-02)) {
            $results = $days | Test-ConvolutionEquality Total -Baseline $baseline -ErrorAction Stop
            $results | ForEach-Object { $_.MeanDifference -gt 15 } |
                Should -Be $false, $false, $true, $true, $true, $true, $true
        }
    }

    It 'leaves a group that is on one side only untested' {
        $results = $thisWeek | Where-Object Group -NE web-03 | Test-ConvolutionEquality Total -Baseline ($lastWeek |
            Where-Object Group -NE web-01) -ErrorAction SilentlyContinue
        "$($results.Group); $($results[0].NotTested.Name)" | Should -Be 'web-02 web-04; web-01 web-03'
        Assert-Error NoData { $thisWeek | Test-ConvolutionEquality -Baseline $null } '-Baseline*'
    }
}
