BeforeAll {
    . $PSScriptRoot/Common.ps1
    Push-Location -LiteralPath $root/tests/data/inputs
    $services = Import-DiscreteSample metrics.prom request_duration_seconds -NameProperty service

    # Prometheus's answer for counters that are read every three hours. Each step has 300 requests of about 120 ms.
    function New-Answer([int] $From, [int] $Days, [scriptblock] $Factor = { 1 }) {
        $random, $upTo, $sum = [random]::new($From), @{ '0.1' = 0; '0.5' = 0; '+Inf' = 0 }, 0
        $points = foreach ($step in 0..(8 * $Days)) {
            $quick, $time = $random.Next(20, 40), (1772409600 + 86400 * $From + 10800 * $step)
            $upTo['0.1'] += $quick
            '0.5', '+Inf' | ForEach-Object { $upTo[$_] += 300 }
            $sum += 36 * (& $Factor ($From + ($step - 1) / 8)) * (0.98 + 0.04 * $random.NextDouble())
            $upTo + @{ Time = $time; Sum = $sum }
        }
        $series = foreach ($key in '0.1', '0.5', '+Inf', 'Sum') {
            $labels = $key -eq 'Sum' ? @{ __name__ = 'rt_seconds_sum' } : @{ __name__ = 'rt_seconds_bucket'; le = $key }
            @{ metric = $labels; values = @($points | ForEach-Object { , @($_.Time, "$($_.$key)") }) }
        }
        @{ status = 'success'; data = @{ resultType = 'matrix'; result = $series } }
    }
}
AfterAll { Pop-Location }

Describe 'A histogram' {
    It 'has the size, mean and unit <_>' -ForEach @(
        '2000 0.0451 s | metrics.prom request_duration_seconds -Where ''service -eq auth'''
        '1000 0.0331 s | otlp-metrics.json http.server.request.duration'
        '10000 5.58  | latency.hgrm'
    ) {
        $expected, $arguments = $_ -split ' \| '
        Import-Typed $arguments | ForEach-Object { '{0} {1:g3} {2}' -f $_.Size, $_.Mean, $_.Unit } | Should -Be $expected
    }

    It 'of counters allows for a reset, from a file and from a pipeline' {
        $piped = Get-Content prometheus-range.json -Raw | ConvertFrom-Json |
            ConvertTo-DiscreteSample -Property request_duration_seconds
        (Import-DiscreteSample prometheus-range.json request_duration_seconds), $piped |
            ForEach-Object { "$($_.Counts)" } | Should -Be '120 25 2', '120 25 2'
    }

    It 'adds up, and shows a hidden stage of 25 ms by its sums' {
        ($services | Test-ConvolutionEquality auth, db total).Conclusion | Should -Be NoDifferenceFound
        $padded = $services | Test-ConvolutionEquality auth, db padded
        $padded.Conclusion | Should -Be Different
        Assert-Close -0.025 $padded.MeanDifference 0.05
    }

    It 'gives intervals that hold the true percentiles' {
        $middle, $high = $services | Get-Convolution auth, db -Percentile 50, 99
        $middle.Lower -le 0.106 -and 0.106 -le $middle.Upper -and $high.Lower -le 0.253 -and 0.253 -le $high.Upper |
            Should -BeTrue
    }

    It 'is whole after <Name>' -ForEach @(
        @{ Name = 'remoting'; Copy = { Copy-ByRemoting $services } }
        @{ Name = 'JSON'; Copy = { $services | ConvertTo-Json | ConvertFrom-Json } }
        @{ Name = 'CSV'; Copy = { $services | ConvertTo-Csv | ConvertFrom-Csv } }
    ) {
        $copies = & $Copy | ConvertTo-DiscreteSample
        $copies | ConvertTo-Json | Should -Be ($services | ConvertTo-Json)
        $copies[0].FormatVersion | Should -Be 4
    }

    It 'merges with other edges only where they all agree, and mixes with exact values' {
        $tables = @{ '0-10' = 3; '10-20' = 4; '20-30' = 1 }, @{ '0-20' = 5; '20-30' = 2 } | ForEach-Object {
            $_.GetEnumerator() | ForEach-Object { @{ Ms = $_.Key; N = $_.Value } } |
                ConvertTo-DiscreteSample -ValueProperty Ms -CountProperty N
        }
        $tables + (7, 25 | ConvertTo-DiscreteSample -Name Ms) | ConvertTo-DiscreteSample | Format-Tally |
            Should -Be 'Ms 10:13 25:4'
    }

    It 'is never Equivalent where a bucket hides the shift, and names the edge to add' {
        $result = Import-Typed 'bucket-hidden.csv -NameProperty rel -ValueProperty le -CountProperty n -Buckets UpperEdge' |
            Test-ConvolutionEquality old new -Within 10%
        "$($result.Conclusion): $($result.Verdict)" | Should -BeLike 'Inconclusive: *Add an edge at 180*'
    }

    It 'with a class of 5 or more fits a Poisson' {
        $result = Import-Typed 'five-or-more.csv -ValueProperty Visits -CountProperty People' |
            Test-ConvolutionFit -Family Poisson
        $result.Conclusion | Should -Be NoDifferenceFound
        Assert-Close 3 $result.Estimates.Mean 0.002
    }

    It 'shows the check and Find-ChangePoint a slowdown within one bucket' {
        $slower = { $args[0] -ge 10 ? 1.6 : 1 }
        $checks = 0, 7 | ForEach-Object {
            New-Answer $_ 7 $slower | ConvertTo-DiscreteSample -Property rt_seconds |
                Invoke-ConvolutionCheck $TestDrive/check -Total rt_seconds 6> $null
        }
        "$($checks.Groups.Status) $($checks[1].Groups.Since.Day)" | Should -Be 'Learning Slower 12'
        $change = New-Answer 0 21 $slower | ConvertTo-DiscreteSample -Property rt_seconds | Find-ChangePoint
        "$($change.Time.Day) $([math]::Round($change.ChangePercent / 10))" | Should -Be '12 6'
    }

    It 'is drawn in a report' {
        $file = $services | Test-ConvolutionEquality auth, db padded | Export-ConvolutionReport $TestDrive/a.html -PassThru
        Get-Content $file -Raw | Should -BeLike '*A stage may be missing*<svg*'
    }

    It 'is refused by <_>' -ForEach 'Get-CovarianceRank auth, db', 'Get-StageContribution auth, db',
    'Test-ConvolutionEquality auth, db total -Method Wald' {
        Assert-Error RangesNotSupported ([scriptblock]::Create("`$services | $_"))
    }
}

Describe 'A bad histogram' {
    It 'gives an error that says <Words>' -ForEach @(
        @{ Words = 'job=*a*not cumulative'; Text = 'x_bucket{job="a",le="1"} 5', 'x_bucket{job="a",le="+Inf"} 4' }
        @{ Words = 'job=*a*no bucket for +Inf'; Text = 'x_bucket{job="a",le="1"} 5', 'x_bucket{job="a",le="2"} 6' }
        @{ Words = 'job=*a*count 9, but 5'; Text = 'x_bucket{job="a",le="+Inf"} 5', 'x_count{job="a"} 9' }
        @{ Words = 'job=*a*is a summary'; Text = '# TYPE x summary', 'x{job="a",quantile="0.5"} 1', 'x_count{job="a"} 9' }
        @{ Words = 'job=*a*a sum that'; Text = 'x_bucket{job="a",le="1"} 50', 'x_bucket{job="a",le="+Inf"} 50', 'x_sum{job="a"} 900' }
        @{ Words = 'job=*a*a sum that'; Text = 'x_bucket{job="a",le="1"} 0', 'x_bucket{job="a",le="+Inf"} 50', 'x_sum{job="a"} 9' }
        @{ Words = 'VictoriaMetrics'; Text = 'x_bucket{vmrange="1.0e-1...1.2e-1"} 3' }
        @{ Words = 'native histogram'; Text = '# TYPE x histogram', 'x {count:5,sum:2.5,schema:0}' }
        @{ Words = 'answered with an error: bad'; Text = '{"status":"error","errorType":"bad_data","error":"bad"}' }
        @{
            Words = 'native histogram'
            Text  = '{"data":{"resultType":"vector","result":[{"metric":{"__name__":"x"},"histogram":[1,{}]}]}}'
        }
        @{
            Words = 'holds rates*increase'
            Text  = '{"data":{"resultType":"vector","result":[{"metric":{"le":"+Inf"},"value":[1772409600,"0.3"]}]}}'
        }
    ) {
        Set-Content $TestDrive/bad.txt $Text
        Assert-Error InvalidHistogram { Import-DiscreteSample $TestDrive/bad.txt x } "*$Words*"
    }

    It 'is a class such as <_>, for which no pattern is advised' -ForEach '10-20ms', '1,000-1,999', '(-inf, 5.0]', '-10--5', '100 ms or more' {
        Assert-Error InvalidValue { @{ Ms = $_; N = 2 } | ConvertTo-DiscreteSample -ValueProperty Ms -CountProperty N } '*Write it like 5+*separator.'
    }

    It 'is an empty answer, classes that overlap, or edges that were not declared' {
        $empty = @{ status = 'success'; data = @{ resultType = 'matrix'; result = @() } }
        Assert-Error NoData { $empty | ConvertTo-DiscreteSample } '*no series*'
        $classes = @{ Ms = '1-5'; N = 2 }, @{ Ms = '3-9'; N = 2 }
        Assert-Error InvalidHistogram { $classes | ConvertTo-DiscreteSample -ValueProperty Ms -CountProperty N } '*overlap*'
        { Import-Typed 'bucket-hidden.csv -NameProperty rel -ValueProperty le -CountProperty n' } | Should -Throw '*-Buckets*'
    }
}

Describe 'A scrape' {
    It 'is read where a line is written as <_>' -ForEach '{{"http.time{0}",{1}}} {2}', 'http_time{0} {{{1}}}  {2} 1772409600000' {
        $form = $_
        Set-Content $TestDrive/forms.prom @(
            $form -f '_bucket', 'job="a",le="1"', 3
            $form -f '_bucket', 'job="a",le="+Inf"', 4
            $form -f '_sum', 'job="a"', 3.5
        )
        $sample = Import-DiscreteSample $TestDrive/forms.prom http?time -GroupBy job
        $sample.Group, $sample.Size, $sample.Mean | Should -Be 'a', 4, 0.875
    }
}
