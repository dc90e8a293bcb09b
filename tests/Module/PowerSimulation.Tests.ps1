BeforeAll {
    . $PSScriptRoot/Common.ps1
    $scenarios = New-PowerScenario -P 0.3 -Q 0.8 -Rho 0, 0.25 -Size 10, 20, 20
}

Describe 'Invoke-PowerSimulation' {
    It 'emits a result for each scenario, test, method and rank, in order' {
        $results = $scenarios | Invoke-PowerSimulation -Method Pearson, Wald -Rank 1, 2 -Replicates 100
        $results[0..5] | ForEach-Object { "$($_.Test) $($_.Method) $($_.WaldRank)".Trim() } |
            Should -Be 'Fit Pearson', 'Fit Wald 1', 'Fit Wald 2', 'Equality Pearson', 'Equality Wald 1',
            'Equality Wald 2'
        $results.NullIsTrue | Should -Be (@($true) * 6 + @($false) * 6)
    }

    It 'reports a seed that gives the same numbers at any -ThrottleLimit' {
        $first = $scenarios | Invoke-PowerSimulation -Replicates 30000
        ($scenarios | Invoke-PowerSimulation -Replicates 30000 -Seed $first[0].Seed -ThrottleLimit 1).RejectionRate |
            Should -Be $first.RejectionRate
    }

    It 'takes scenarios that were stored or sent' {
        $all = $scenarios + (New-PowerScenario (New-DiscreteDistribution -Poisson 1),
            (0.5, 0.5) (New-DiscreteDistribution -Poisson 1.5) -LeftSize 20)
        $expected = $all | Invoke-PowerSimulation -Method Regularized, Pearson -Replicates 500 -Seed 1 | ConvertTo-Csv
        $all | Export-Clixml $TestDrive/scenarios.xml
        foreach ($copies in (Import-Clixml $TestDrive/scenarios.xml), (Copy-ByRemoting $all), ($all | ConvertTo-Json |
            ConvertFrom-Json)) {
            $copies | Invoke-PowerSimulation -Method Regularized, Pearson -Replicates 500 -Seed 1 | ConvertTo-Csv |
                Should -Be $expected
        }
    }

    It 'gives the seeded rates of version 1.3 by Wald and Pearson' {
        $wide = New-PowerScenario (New-DiscreteDistribution -Poisson 20),
            (New-DiscreteDistribution -Poisson 40) (New-DiscreteDistribution -Poisson 62) -LeftSize 200 -RightSize 200
        ($wide | Invoke-PowerSimulation -Replicates 2000 -Seed 1 -Method Wald, Pearson).RejectionRate |
            Should -Be 0.896, 0.3785, 0.993, 0.106
    }

    It 'runs only a Fit where the right side has no sizes' {
        $poisson = New-PowerScenario -Left (New-DiscreteDistribution -Poisson 1),
            (New-DiscreteDistribution -Poisson 2) -Right (New-DiscreteDistribution -Poisson 3) -LeftSize 50
        $result = $poisson | Invoke-PowerSimulation -Replicates 100
        "$($result.Test) $($result.LeftSize) $($result.NullIsTrue)" | Should -Be 'Fit 50 50 True'
        Assert-Error InvalidScenario { $poisson | Invoke-PowerSimulation -Test Equality } '*-RightSize*'
    }

    It 'refuses with <Id>: <Script>' -ForEach @(
        @{ Id = 'InvalidScenario'; Script = { New-PowerScenario -P 1.3 -Q 0.8 -Size 10 } }
        @{
            Id = 'InvalidScenario'
            Script = { New-PowerScenario -Left (0.5, 0.5), (0.5, 0.5) -Right 1 -LeftSize 1, 2, 3 }
        }
        @{ Id = 'InvalidScenario'; Script = { New-PowerScenario -P 0.3 -Q 0.8 -Size 0 } }
        @{ Id = 'RankNotApplicable'; Script = { $scenarios | Invoke-PowerSimulation -Method Pearson -Rank 1 } }
        @{
            Id = 'TooManyOutcomes'
            Script = { New-PowerScenario -P 0.3 -Q 0.8 -Size 1e9 | Invoke-PowerSimulation -Exact }
        }
        @{ Id = 'PowerUnreachable'; Script = { $scenarios[0] | Find-SampleSize } }
    ) {
        Assert-Error $Id $Script
    }

    It 'shows progress, and stops when the pipeline is stopped' {
        $shell = [powershell]::Create().AddScript({
                Import-Module $args[0]
                New-PowerScenario -P 0.3 -Q 0.8 -Size 10 | Invoke-PowerSimulation -Replicates 1e14
            }).AddArgument("$root/ConvStat.psd1")
        try {
            $call = $shell.BeginInvoke()
            while (-not $call.IsCompleted -and $shell.Streams.Progress.Activity -notcontains 'Invoke-PowerSimulation') {
                Start-Sleep -Milliseconds 50
            }
            $shell.Stop()
            $shell.InvocationStateInfo.State | Should -Be Stopped
        }
        finally { $shell.Dispose() }
    }

    It 'writes a scenario''s results before it takes the next' {
        $scenarios | ForEach-Object { $sent = $_.Rho; $_ } | Invoke-PowerSimulation -Test Fit -Replicates 10 |
            ForEach-Object { $sent } | Should -Be 0, 0.25
    }
}

Describe 'Find-SampleSize' {
    It 'keeps the ratios, and reaches the power in a fresh simulation' {
        $found = $scenarios[1] | Find-SampleSize -Test Equality -Power 0.9 -Seed 1
        $n = $found.LeftSize[0]
        "$($found.LeftSize) $($found.RightSize)" | Should -Be "$n $(2 * $n) $(2 * $n)"
        Assert-Close 0.9 (New-PowerScenario -P 0.3 -Q 0.8 -Rho 0.25 -Size $n, (2 * $n), (2 * $n) |
            Invoke-PowerSimulation -Test Equality -Seed 2).RejectionRate 0.012
    }
}
