BeforeAll {
    . $PSScriptRoot/Common.ps1
    $read = @{ NameProperty = 'Condition'; ValueProperty = 'Divisions'; CountProperty = 'Clones'; ClusterBy = 'Experiment' }
    $clones = Import-DiscreteSample $root/examples/replicates.csv @read
}

Describe 'The test of the means' {
    It 'is the t test on the experiments that Clusters lists' {
        $result = $clones | Test-ConvolutionEquality Both, Control -Right A, B -Method Mean
        $differences = $result.Clusters.MeanDifference | Measure-Object -Average -StandardDeviation
        "$($differences.Count) $($result.DegreesOfFreedom) $($result.Clusters[0].SampleSizes)" | Should -Be '4 3 60 60 60 60'
        Assert-Close ($differences.Average / $differences.StandardDeviation * 2) $result.Statistic
        (Copy-ByRemoting $result).Clusters.Count | Should -Be 4
    }

    It 'looks one way with -Direction' {
        $both, $higher, $lower = @{ Method = 'Mean' }, @{ Direction = 'Higher' }, @{ Direction = 'Lower' } |
            ForEach-Object { $clones | Test-ConvolutionEquality Both, Control -Right A, B @_ }
        Assert-Close ($both.PValue / 2) $higher.PValue
        Assert-Close (1 - $both.PValue / 2) $lower.PValue
    }

    It 'needs the sizes of the textbook in a power study' {
        # Two proportions of 0.5 and 0.6 need 388 a side for a power of 80%.
        $sizes = New-PowerScenario -Left (0.5, 0.5) -Right (0.4, 0.6) -LeftSize 100 -RightSize 100 |
            Find-SampleSize -Test Equality -Method Mean -Seed 1
        Assert-Close 388 $sizes.LeftSize[0] 0.05
    }
}

Describe '-Strict' {
    It 'passes only what is Equivalent' {
        $passes = foreach ($size in 12, 3000) {
            $question = @{ Sample = 1..$size | ForEach-Object { 100 + 7 * $_ % 50 }; Within = '10%'; Quiet = $true }
            $question.ReferenceSample = $question.Sample
            (Test-ConvolutionEquality @question), (Test-ConvolutionEquality @question -Strict)
        }
        $passes | Should -Be $true, $false, $true, $true
    }
}
