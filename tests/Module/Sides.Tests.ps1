BeforeAll {
    . $PSScriptRoot/Common.ps1

    # A synthetic week in which each request waits for two parallel calls, and then renders.
    function New-Requests([int] $Week, [double] $Slower = 1) {
        $random = [random]::new($Week)
        foreach ($i in 0..1399) {
            $db, $cache, $render = [int] ($Slower * (20 + $random.Next(30))), (15 + $random.Next(30)),
                (5 + $random.Next(10))
            $time = [datetime]::new(2026, 1, 5).AddDays(7 * $Week + $i / 200)
            @{ Time = $time; Db = $db; Cache = $cache; Render = $render; Total = [math]::Max($db, $cache) + $render }
        }
    }

    $side = 'max(Db, Cache) + Render'
    $rows = New-Requests 1
    $before, $after = $rows, (New-Requests 2 2) |
        ForEach-Object { , ($_ | ConvertTo-DiscreteSample -TimeProperty Time -Unit ms) }
}

Describe 'A side with parallel stages' {
    It 'adds up to its total by every method, and with an allowance' {
        ($before | Test-ConvolutionEquality $side Total -Method Regularized, Wald, Pearson -BinWidth 5).Rejected |
            Should -Be $false, $false, $false
        ($before | Test-ConvolutionEquality $side Total -Within 10%).Conclusion | Should -Be Equivalent
        ($before | Test-ConvolutionEquality Db, Cache, Render Total).Verdict | Should -BeLike "*The side '$side' fits*"
    }

    It 'is a computed column, row by row' {
        $rows | ConvertTo-DiscreteSample -Property "Rest = Total - ($side)" | Format-Tally | Should -Be 'Rest 0:1400'
        Assert-Error InvalidExpression {
            $rows | ConvertTo-DiscreteSample -Property 'X = repeat(2, Db)'
        } '*only one value*'
    }

    It 'blames the stage that got slower than its baseline' {
        ($after | Test-ConvolutionEquality $side -Baseline $before -Within 10%).Verdict |
            Should -BeLike '*slower*Db accounts for most*'
        ($after | Get-StageContribution $side -Baseline $before -Percentile 90 | Where-Object Lower -GT 5).Stage |
            Should -Be Db
    }

    It 'is checked as independent stages, and the report says so' {
        $check = $before, $after | ForEach-Object {
            $_ | Invoke-ConvolutionCheck $TestDrive/check -Stage $side 6> $null
        } | Select-Object -Last 1
        "$($check.Summary), $($check.Groups.Stage)" | Should -Be '1 group checked: 1 slower, Db'
        Get-Content $check.Report -Raw | Should -BeLike '*tested as independent*'
    }

    It 'keeps its total and its stages apart when it is stored' {
        $live = $after | Test-ConvolutionEquality Total 'repeat(2, Render)'
        $pages = $live, (Copy-ByRemoting $live) |
            ForEach-Object { Get-Content ($_ | Export-ConvolutionReport $TestDrive/r.html -Force -PassThru) -Raw }
        $pages[1] -replace 'Written on.*' | Should -Be ($pages[0] -replace 'Written on.*')
    }

    It 'yields to a column of the same spelling' {
        (@{ 'max(ms)' = 1, 3; B = 10 } | Get-Convolution 'max(ms) + B').Value | Should -Be 11, 13
    }
}

Describe 'The timings of a real program that fans out and retries' {
    It 'pass with the right side and an allowance, and fail with the plain sum' {
        $samples = Import-DiscreteSample $root/examples/fan-out.csv -NameProperty Stage -ValueProperty Value -CountProperty Count
        $sides = 'slowest(50, Shard) + repeat(Tries, Attempt)', 'Shard + Attempt'
        $sides | ForEach-Object { ($samples | Test-ConvolutionEquality $_ Total -Within 3, 10%).Rejected } |
            Should -Be $false, $true
    }
}
