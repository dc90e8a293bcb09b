BeforeAll { . $PSScriptRoot/Common.ps1 }

Describe '-Family' {
    It 'gives each group its own estimates, which survive storing' {
        $counts = foreach ($group in 1, 2) {
            0, 0, 1, 1, 1, 2, 2, 3, 4, 6 | ForEach-Object { @{ G = $group; N = $_ * $group } }
        }
        $results = Copy-ByRemoting ($counts | Test-ConvolutionFit N -Family Poisson -GroupBy G)
        $results.Estimates.Mean | Should -Be 2, 4
        Get-Content ($results | Export-ConvolutionReport $TestDrive/f.html -PassThru) -Raw |
            Should -BeLike '*the fitted Poisson*Poisson(mean 2)*'
    }

    It 'refuses <_>' -ForEach '', '-Family Binomial', '-Family Poisson -Trials 3', '-Family Poisson -Expected 1',
        '-Family Poisson -OpenEnded' {
        Assert-Error InvalidParameter ([scriptblock]::Create("0, 1, 2 | Test-ConvolutionFit $_")) '*-Family*'
    }

    It 'has a distribution to match' { Assert-Close 12 (New-DiscreteDistribution -NegativeBinomial 4, 2).Variance 1e-6 }
}
