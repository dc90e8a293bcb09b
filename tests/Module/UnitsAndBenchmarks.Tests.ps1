BeforeAll {
    . $PSScriptRoot/Common.ps1
    Push-Location -LiteralPath $root/tests/data/inputs
}
AfterAll { Pop-Location }

Describe 'A column has one unit' {
    It 'so <_>' -ForEach @(
        "230.7 ms | request-time-ms.jsonl request_time -Unit ms -Where 'request_time -gt 100ms'"
        "730 ms | caddy-ms.log duration -Unit ms -Where 'duration -gt 500ms'"
        '0 50 750 ms | caddy-ms.log duration -Unit ms -RoundTo 50ms'
        "905000 us | apache-rt-us.log rt -Unit us -Where 'rt -gt 500ms'"
        "730000000 ns | docker-traefik.log log.Duration -Where 'log.Duration -gt 500ms'"
    ) {
        $expected, $arguments = $_ -split ' \| '
        Import-Typed $arguments | ForEach-Object { "$($_.Values) $($_.Unit)" } | Should -Be $expected
    }

    It 'and a duration on a column without one gets a warning' {
        $null = Import-Typed 'where.csv ms -RoundTo 1ms'
        "$warned" | Should -BeLike '*-Unit*'
        $null = 1..9 | Test-ConvolutionEquality -Baseline (1..9 | ConvertTo-DiscreteSample) -Within 10ms -WarningVariable own
        "$own" | Should -BeLike '*-Unit*'
    }
}

Describe 'Times' {
    It 'take the offset in perfmon''s header' {
        (Import-Typed "perfmon-pacific.csv '*sec/Read' -TimeProperty '(PDH-CSV*' -Since 2026-01-15T00:00:00Z").Size |
            Should -Be 6
    }

    It 'warn of the hour that is repeated in autumn' {
        $null = Import-Typed 'dst.csv -TimeProperty time -TimeZone $chicago -Until 2026-11-01T07:00:00Z'
        "$warned" | Should -BeLike '*hour that the clocks repeat*'
    }

    It 'name a date that lies outside the calendar' {
        Assert-Error InvalidTime { Import-Typed 'year-one.csv -TimeProperty Time -TimeZone $tokyo' } '*0001-01-01*'
    }

    It 'of a central log repeat each host''s own message' {
        (Import-Typed 'central-syslog.log ms -GroupBy host').Size | Should -Be 41, 2
    }

    It 'suggest a zone that this machine knows' {
        $message = try { Import-Typed 'dst.csv -TimeProperty time -TimeZone Moon/Base' } catch { "$_" }
        (Get-TimeZone -Id ($message -replace ".*such as '?(.*?)'?, or an offset.*", '$1')).Id | Should -Not -BeNullOrEmpty
    }
}

Describe 'Benchmark results' {
    It 'have the size, mean and unit <_>' -ForEach @(
        '10 0.2989 s | hyperfine-new.json results.times'
        '10 0.2991 s | hyperfine-new.json results.times -RoundTo 1ms'
        '10 801.1 ns | gbench-old.json benchmarks.real_time'
        '15 11.6 us | jmh.json primaryMetric.rawData'
    ) {
        $expected, $arguments = $_ -split ' \| '
        Import-Typed $arguments | ForEach-Object { '{0} {1:g4} {2}' -f $_.Size, $_.Mean, $_.Unit } | Should -Be $expected
    }

    It 'of <Old> are compared as they are' -ForEach @(
        @{ Old = 'hyperfine-old.json'; New = 'hyperfine-new.json'; Column = 'results.times'; Rise = 0.2 }
        @{ Old = 'gbench-old.json'; New = 'gbench-new-us.json'; Column = 'benchmarks.real_time'; Rise = 0.5 }
    ) {
        $before = Import-DiscreteSample $Old $Column
        $result = Import-DiscreteSample $New $Column | Test-ConvolutionEquality -Baseline $before
        "$($result.Conclusion) $($result.Finding) $($result.Unit)" | Should -Be "Different Higher $($before.Unit)"
        Assert-Close $Rise ($result.MeanDifference / $before.Mean) 0.05
    }

    It 'of fio are one tally' {
        $sample = (Get-Content fio.json -Raw | ConvertFrom-Json -AsHashtable).jobs[0].read.clat_ns.bins |
            ConvertTo-DiscreteSample
        $sample.Size | Should -Be 1000
        Assert-Close 110668.8 $sample.Mean
    }

    It 'with decimal commas between commas get no pattern that would cut the decimals off' {
        $message = try { Import-Typed counters.csv } catch { "$_" }
        $message | Should -BeOfType string
        $message | Should -Not -BeLike "*-Pattern '*"
    }
}

Describe 'Rounding' {
    It 'is chosen and named where values have too many digits, and spares the number of draws' {
        $random = [random]::new(1)
        $claims = New-Counts N 50, 30, 20
        $sizes = 1..300 | ForEach-Object { 1000 + 90000 * $random.NextDouble() } | ConvertTo-DiscreteSample -Name Severity
        $total = $claims, $sizes | Get-Convolution 'repeat(N, Severity)' -WarningVariable warnings
        "$warnings" | Should -BeLike '*rounded to steps of*'
        Assert-Close (0.7 * $sizes.Mean) ($total | Measure-Object -Sum { $_.Value * $_.Probability }).Sum 0.001
    }

    It 'warns where it leaves one value of several' {
        $null = Import-Typed 'where.csv ms -RoundTo 100'
        "$warned" | Should -BeLike '*-RoundTo*'
    }
}

Describe 'A web log' {
    It 'has a method, and a path without its query' {
        $lines = 'GET /a?x=1', 'GET /a?x=2', 'POST /b' |
            ForEach-Object { "192.0.2.1 - - [02/Mar/2026:00:00:00 +0000] ""$_ HTTP/1.1"" 200 5 ""-"" ""-"" rt=0.002" }
        Set-Content $TestDrive/access.log $lines
        Import-DiscreteSample $TestDrive/access.log rt -GroupBy method, path | Format-Tally |
            Should -Be 'GET, /a/rt 0.002:2', 'POST, /b/rt 0.002:1'
    }
}
