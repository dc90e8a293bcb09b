BeforeAll {
    . $PSScriptRoot/Common.ps1
    $first, $second = 1, 2 | ForEach-Object {
        , (Import-DiscreteSample $root/tests/data/stack/app-$_.jsonl.gz -NameProperty stage -ValueProperty ms -TimeProperty ts)
    }
    $stack = $first + (Import-DiscreteSample $root/tests/data/stack/nginx-1.log.gz urt -TimeProperty time_local)
    $stages = 'auth', 'db', 'render'
}

Describe 'Logs of a real stack' {
    It 'are in different units, and the remedy works' {
        ($stack | Test-ConvolutionEquality $stages urt).Verdict | Should -BeLike "*units seem to differ*'1000[*]urt'*"
        ($stack | Test-ConvolutionEquality $stages '1000*urt' -Within 3 -Correlated).Rejected | Should -BeFalse
        $result = $stack | Test-ConvolutionEquality $stages '1000*urt' -Within 3, 5% -Correlated
        "$($result.Conclusion) | $($result.Within) | $($result.Correlated)" | Should -Be 'Equivalent | 3 + 5% | True'
    }

    It 'blame db for all of the 99th percentile''s rise' {
        $result = $second |
            Test-ConvolutionEquality $stages -Baseline $first -Within 10% -Direction Higher -Percentile 99
        $result.Verdict | Should -BeLike 'The 99th percentile is 76 *against 55 *db accounts for most*'
        ($first | Test-ConvolutionEquality $stages -Baseline $second -Within 10% -Direction Higher).Conclusion |
            Should -Be Equivalent
        $blame = Copy-ByRemoting $second | Get-StageContribution $stages -Baseline $first -Percentile 99
        $blame.Contribution | Should -Be 0, 21, 0
        Get-Content (Copy-ByRemoting $blame | Export-ConvolutionReport $TestDrive/blame.html -Unit ms -PassThru) -Raw |
            Should -BeLike '*db has changed the most: +2.49 ms*+21 ms*'
    }

    It 'show what half the time in db would give' {
        ($first | Get-Convolution 'auth + 0.5*db + render' -Percentile 99).Value | Should -BeLessThan 40
    }
}

Describe '-Within' {
    It 'reads <Within> from <Call>' -ForEach @(
        @{ Within = '2'; Call = '2' }
        @{ Within = '50'; Call = '50ms' }
        @{ Within = '10%'; Call = '10%' }
        @{ Within = '2000'; Call = '2s' }
        @{ Within = '0.1 + 2.5%'; Call = '2.5%, 100us' }
        @{ Within = '3 + 5%'; Call = "'3 + 5%'" }
        @{ Within = '1500'; Call = '([timespan]::FromSeconds(1.5))' }
    ) { (& ([scriptblock]::Create("Test-ConvolutionFit -Sample 0, 1 -Expected 0.5, 0.5 -Within $Call"))).Within |
        Should -Be $Within }

    It 'refuses <Arguments> with an example' -ForEach @(
        @{ Arguments = '-Within -1'; Words = '-Within 10%' }
        @{ Arguments = '-Within 1, 2'; Words = '-Within 10%' }
        @{ Arguments = "-Within '2,5%'"; Words = 'decimal point' }
        @{ Arguments = '-Within fast'; Words = '-Within 50ms' }
        @{ Arguments = '-Tolerance 5%'; Words = '-Within' }
        @{ Arguments = '-Tolerance 5ms'; Words = '-Within' }
        @{ Arguments = '-Within 1 -Tolerance 0.1'; Words = 'Leave -Tolerance out' }
        @{ Arguments = '-Correlated -Method Wald'; Words = 'Regularized' }
        @{ Arguments = '-Percentile 100'; Words = '50, 95, 99' }
    ) {
        $call = [scriptblock]::Create("Test-ConvolutionFit -Sample 0, 1 -Expected 0.5, 0.5 $Arguments")
        Assert-Error InvalidParameter $call "*$Words*"
    }

    It 'converts a duration to the unit of the data, and warns where that may be seconds' {
        ($stack | Test-ConvolutionEquality urt -Baseline $stack -Within 50ms).Within | Should -Be '0.05'
        $seconds = 0.01, 0.02, 0.03, 0.04, 0.05
        (Test-ConvolutionEquality -Sample $seconds -ReferenceSample $seconds -Within 50ms).Warnings |
            Should -BeLike '*milliseconds*0.05.'
    }
}
