BeforeAll {
    . $PSScriptRoot/Common.ps1
    $a, $b, $c = (New-Counts A 17, 28), (New-Counts B 4, 38), (New-Counts C 24, 23)
    $d, $e = (New-Counts D 3, 18, 20), (New-Counts E 0, 48)
    $fleet = Import-Csv (Get-ChildItem $root/examples/logs)
}

Describe 'Fit and Equality' {
    It 'gives the authors'' values, by name and directly' {
        Assert-Close 5.9492743131928 (Test-ConvolutionFit -Sample $a, $b, $c -Expected 0.04, 0.26, 0.46,
            0.24 -Rank 3).Statistic
        Assert-Close 7.4912396198069 ($a, $b, $c, $d, $e |
            Test-ConvolutionEquality -Left 'a + B', C -Right D, E -Method Wald).Statistic
    }

    It 'applies coefficients and a constant on a decimal lattice' {
        $data = @{ A = 0, 0.5, 0.5, 1; B = 1, 2, 2 }
        $result = $data |
            Test-ConvolutionFit -Sum '2*A - B + 0.25' -Expected @{ -1.75 = 2; -0.75 = 5; 0.25 = 4; 1.25 = 1 } -Rescale
        $result.Hypothesis | Should -Be '2*A - B + 0.25 ~ Expected'
        $result.PValue | Should -Be 1
    }

    It 'never merges samples that are given directly' {
        (Test-ConvolutionEquality -Sample $a, $a -ReferenceSample 0, 1, 2).SampleSizes | Should -Be 45, 45, 3
    }

    It 'warns when samples of several groups are given directly' {
        $null = Get-Convolution -Sample ($fleet | ConvertTo-DiscreteSample @long -GroupBy Host) -WarningVariable warned
        $warned | Should -BeLike '*several groups*'
    }

    It 'names variables by a dictionary' {
        (Test-ConvolutionEquality -Sample @{ Dns = 0, 1; Connect = $b } -ReferenceSample @{ Total = 1, 2 }).Hypothesis |
            Should -Be 'Connect + Dns ~ Total'
    }

    It 'answers soundly for <Name>' -ForEach @(
        @{ Name = 'equal constants'; Left = 3, 3, 3; Right = 3, 3; Rejected = $false }
        @{ Name = 'one observation'; Left = 1; Right = 2; Rejected = $false }
        @{ Name = 'different constants'; Left = , 3 * 40; Right = , 4 * 40; Rejected = $true }
        @{ Name = 'ranges apart'; Left = (0..4) * 6; Right = (1000..1004) * 6; Rejected = $true }
    ) {
        (Test-ConvolutionEquality -Sample $Left -ReferenceSample $Right).Rejected | Should -Be $Rejected
    }

    It 'sees a plain shift in thinly spread data, and without the order warns of it' {
        (Test-ConvolutionEquality -Sample (0..29) -ReferenceSample (1000..1029)).Verdict |
            Should -BeLike 'X1 is 1000 lower on average than Y1*'
        (Test-ConvolutionEquality -Sample (0..29) -ReferenceSample (1000..1029) -Unordered).Warnings |
            Should -BeLike '*means*far apart*-BinWidth*'
    }

    It 'gives percentiles with intervals in place of the points' {
        $median, $last = Get-Convolution -Sample (0..29) -Percentile 50, 99
        "$($median.Value) $($median.Lower) $($median.Upper); $($last.Value) $($last.Lower) $($null -eq $last.Upper)" |
            Should -Be '14 9 20; 29 28 True'
    }

    It 'warns of an alpha that looks like a confidence' {
        $null = $a | Test-ConvolutionFit -Expected 0.5, 0.5 -Alpha 0.95 -WarningVariable warned
        $warned | Should -BeLike '*-Alpha 0.05.'
    }

    It 'offers each method of the catalog' {
        $catalog = [ConvStat.DiscreteSample].Assembly.GetType('ConvStat.Methods.MethodCatalog').GetProperty('All').GetValue($null)
        (Get-Command Invoke-PowerSimulation).Parameters.Method.Attributes.ValidValues |
            Should -Be ($catalog | ForEach-Object ToString)
    }

    It 'lets no observation fall outside an infinite family' {
        $result = Test-ConvolutionFit -Sample 0, 0, 1, 1e12 -Expected (New-DiscreteDistribution -Poisson 1)
        $result.PValue | Should -BeGreaterThan 0
        $result.Warnings | Should -Not -BeLike '*rules out*'
    }

    It 'refuses with <Id>: <Script>' -ForEach @(
        @{ Id = 'UnknownVariable'; Script = { $a, $b | Test-ConvolutionEquality A Z }; Message = '*Z*A, B*' }
        @{ Id = 'DuplicateVariable'; Script = { $a, $b | Test-ConvolutionEquality A, B a } }
        @{ Id = 'InvalidExpression'; Script = { $a, $b | Test-ConvolutionEquality 'A*B' B } }
        @{ Id = 'EmptyVariable'; Script = { Test-ConvolutionFit -Sample $a, $null -Expected 1 } }
        @{ Id = 'EmptyVariable'; Script = { Test-ConvolutionEquality -Sample $a -ReferenceSample @() } }
        @{ Id = 'EmptyVariable'; Script = { @{ A = 0, 1; B = $null } | Test-ConvolutionFit -Expected 1 } }
        @{ Id = 'MixedInput'; Script = { Test-ConvolutionFit -Sample 1, (0, 1) -Expected 1 } }
        @{ Id = 'MixedInput'; Script = { (0, 1), (1, 1) | Test-ConvolutionFit -Expected 1 } }
        @{ Id = 'RankNotApplicable'; Script = { $a | Test-ConvolutionFit -Expected 1 -Method Pearson -Rank 1 } }
        @{ Id = 'InvalidParameter'; Script = { $a | Test-ConvolutionFit -Expected 1 -Alpha 5 } }
        @{ Id = 'InvalidParameter'; Script = { $a | Test-ConvolutionFit -Expected 1 -BinWidth 0 } }
        @{ Id = 'InvalidParameter'; Script = { $a | Test-ConvolutionFit -Expected 1 -Tolerance 2 } }
        @{ Id = 'InvalidParameter'; Script = { $a | Test-ConvolutionFit -Expected 1 -Tolerance 0.1 -Method Wald } }
        @{ Id = 'InvalidParameter'; Script = { $a | Test-ConvolutionFit -Expected 1 -InOrder -ClusterBy U } }
        @{ Id = 'InvalidParameter'; Script = { $a | Test-ConvolutionFit -Expected 1 -Period Day } }
        @{ Id = 'InvalidParameter'; Script = { $a | Test-ConvolutionEquality A } }
        @{
            Id = 'GridTooLarge'
            Script = { Test-ConvolutionFit -Sample 0.1234567, 1, 2 -Expected 1 }
            Message = '*-RoundTo*'
        }
        @{ Id = 'TooManyVariables'; Script = { Get-Convolution -Sample (, $a * 1001) } }
        @{
            Id = 'TooManyValues'
            Script = { ConvertTo-DiscreteSample -InputObject (0..1100000) }
            Message = '*-RoundTo*'
        }
        @{ Id = 'NumberTooLarge'; Script = { Get-Convolution -Sample (0, 7e28), (0, 7e28) } }
    ) {
        Assert-Error $Id $Script ($_.Message ?? '*')
    }

    It 'warns of correlated columns, whether piped, imported or joint, and not of independent ones' {
        $path = "$root/examples/requests.csv"
        foreach ($source in { Import-Csv $path | ConvertTo-DiscreteSample -CountProperty Requests },
            { Import-DiscreteSample $path -CountProperty Requests -Joint }) {
            (& $source | Test-ConvolutionEquality Dns Connect).Warnings |
                Should -BeLike '*correlated (Dns with Connect)*'
        }
        (0..599 | ForEach-Object { @{ A = $_ % 2; B = $_ % 3 } } | Test-ConvolutionEquality A B).Warnings |
            Should -BeNullOrEmpty
    }
}

Describe 'Groups' {
    It 'adjusts across the groups, for each method' {
        $results = $fleet | Test-ConvolutionEquality Dns, Connect Total @long -GroupBy Host -Method Regularized, Pearson
        $results.Count | Should -Be 8
        $worst = $results | Where-Object { $_.Group -eq 'web-03' -and $_.Method -eq 'Regularized' }
        $worst.AdjustedPValue | Should -Be (4 * $worst.PValue)
        $worst.PValue | Should -Be ($fleet | Where-Object Host -EQ web-03 |
            Test-ConvolutionEquality Dns, Connect Total @long).PValue
    }

    It 'tests the other groups when one lacks a variable or holds a bad value' {
        $rows = $fleet + ('Host,Stage,Retries', 'new,Dns,1', 'bad,Dns,x' | ConvertFrom-Csv)
        $results = $rows | Test-ConvolutionEquality Dns,
            Connect Total @long -GroupBy Host -ErrorVariable errors -ErrorAction SilentlyContinue
        $results.Count | Should -Be 4
        $errors.TargetObject | Should -Be 'new', 'bad'
        $errors.FullyQualifiedErrorId -replace ',.*' | Should -Be 'EmptyVariable', 'InvalidValue'
    }

    It 'writes a warning once, however many groups share it' {
        $results = 1..5 | ForEach-Object { @{ G = $_; A = 1; B = 1 } } |
            Test-ConvolutionEquality A B -GroupBy G -WarningVariable warned
        $results.Warnings.Count | Should -Be 5
        $warned.Count | Should -Be 1
    }

    It 'gives -Quiet one boolean, true only when all were tested and none rejected' {
        $healthy = $fleet | Where-Object Host -NE web-03
        $quiet = @{
            Left = 'Dns + Connect'
            Right = 'Total'
            GroupBy = 'Host'
            Quiet = $true
            ErrorAction = 'SilentlyContinue'
        } + $long
        $healthy | Test-ConvolutionEquality @quiet | Should -BeExactly $true
        $fleet | Test-ConvolutionEquality @quiet | Should -BeExactly $false
        $healthy + @{ Host = 'new'; Stage = 'Dns'; Retries = 1 } | Test-ConvolutionEquality @quiet |
            Should -BeExactly $false
        @() | Test-ConvolutionEquality @quiet | Should -BeExactly $false
    }

    It 'groups estimates too' {
        ($fleet | Get-CovarianceRank Dns, Connect @long -GroupBy Host).CovarianceRank | Should -Be 5, 5, 5, 5
        ($fleet | Get-Convolution Dns @long -GroupBy Host | Where-Object Value -EQ 0).Group |
            Should -Be 'db-01', 'web-01', 'web-02', 'web-03'
    }
}

Describe 'Sub-independence' {
    It 'gives one result for rows, a frequency table, arrays and a joint sample' {
        $x, $y = (@(0) * 40 + @(1) * 60), (@(0) * 30 + @(1) * 10 + @(0) * 20 + @(1) * 40)
        $table = 'X,Y,N', '0,0,30', '0,1,10', '1,0,20', '1,1,40', '1,,7' | ConvertFrom-Csv
        $results = @(
            0..99 | ForEach-Object { [pscustomobject] @{ X = $x[$_]; Y = $y[$_] } } | Test-SubIndependence -Method Wald
            $table | Test-SubIndependence -CountProperty N -Method Wald
            Test-SubIndependence -Sample ($x + 1), ($y + $null) -Method Wald
            @{ X = $x; Y = $y } | Test-SubIndependence 'X + Y' -Method Wald
            Test-SubIndependence -Sample ($table | ConvertTo-DiscreteSample -CountProperty N -Joint) -Method Wald
        )
        $results | ForEach-Object { Assert-Close (50 / 3) $_.Statistic }
        $results.Missing | Should -Be 0, 7, 1, 0, 7
    }

    It 'explains that separate tallies will not do' {
        Assert-Error NeedsTuples { $a, $b | Test-SubIndependence } '*tuples*-Joint*'
        Assert-Error NeedsTuples { Test-SubIndependence -Sample $a, $b }
        Assert-Error NeedsTuples { $fleet | Test-SubIndependence @long }
        Assert-Error UnequalLengths { Test-SubIndependence -Sample (0, 1), (0, 1, 1) }
    }

    It 'runs the printed corollary as Wald, with a warning' {
        $result = Import-Csv $root/examples/requests.csv | Test-SubIndependence -CountProperty Requests -AsPublished
        $result.Method, $result.DegreesOfFreedom | Should -Be 'Wald', 4
        $result.Warnings | Should -BeLike '-AsPublished*'
    }
}

Describe 'Football' {
    BeforeAll {
        # The goals of 2,280 Premier League matches, from openfootball/football.json (CC0).
        $goals = Import-Csv $root/tests/data/premier-league-goals.csv
    }

    It 'shows the home advantage' {
        $result = $goals | Test-ConvolutionEquality HomeGoals AwayGoals -CountProperty Matches
        $result.Rejected | Should -BeTrue
        -$result.Cells[0].Residual | Should -BeGreaterThan 5
        $result.Cells[3].Residual | Should -BeGreaterThan 3
    }

    It 'has the reference p-values for sub-independence' {
        Assert-Close 0.000220187 ($goals | Test-SubIndependence -CountProperty Matches).PValue 3e-6
        Assert-Close 0.176499 ($goals | Where-Object Season -EQ '2018-19' |
            Test-SubIndependence -CountProperty Matches).PValue 3e-6
    }
}

Describe 'Ranks' {
    It 'explains the rank of two dice' {
        $result = Get-CovarianceRank -Distribution (, 1 * 6), (, 1 * 6)
        $result.Rank, $result.MaxRank | Should -Be 5, 10
        $result | Format-List | Out-String -Width 999 | Should -BeLike '*because*share roots*Wald*'
    }

    It 'takes two sides in each form' {
        (Get-CovarianceRank -Distribution (0.2, 0.8), (0.2, 0.8) -ReferenceDistribution 0.04, 0.32, 0.64).Rank |
            Should -Be 2
        (Get-CovarianceRank -Sample $a, $a -ReferenceSample $d).Rank | Should -Be 2
        ($a, $b, $d | Get-CovarianceRank -Left A, B -Right D).LowerBound | Should -Be 2
    }

    It 'refuses a rank of too many cells' { Assert-Error TooManyCells { Get-CovarianceRank -Sample 0, 1, 30000 } }
}

Describe 'Views' {
    BeforeAll {
        $scenario = New-PowerScenario -P 0.3 -Q 0.8 -Rho 0.25 -Size 10
        $everything = @(
            $a; (@{ A = 0, 1; B = 1, 1 } | ConvertTo-DiscreteSample -Joint); (New-DiscreteDistribution -Poisson 3)
            (Get-Convolution -Sample $a)[0]
            ($result = $a, $b, $d | Test-ConvolutionEquality A, B D); $result.Cells[0]
            ($fleet | Test-ConvolutionEquality Dns Total @long -GroupBy Host)[0]
            $result.Percentiles[0]; (Get-Convolution -Sample $a -Percentile 50)
            ($timed = 1..9 | ForEach-Object { @{ T = $_; A = 244445 } } |
                Test-ConvolutionFit A 1 -OpenEnded -TimeProperty T).Timeline[0]
            (Get-CovarianceRank -Sample $a, $b); $scenario; ($scenario | Invoke-PowerSimulation -Replicates 10)[0]
            ($scenario | Find-SampleSize -Replicates 100)[0]
        )
    }

    It 'fits every table in 80 columns' {
        foreach ($item in $everything) {
            $lines = ($item | Out-String -Width 300 -Stream) -replace '\e\[[\d;]*m' -ne ''
            $lines | Should -Contain ($lines -match '^[ -]+$')[0]
            ($lines | ForEach-Object TrimEnd | Measure-Object Length -Maximum).Maximum | Should -BeLessOrEqual 80
        }
    }

    It 'exports no type name to CSV, and loses nothing in JSON' {
        foreach ($item in $everything) {
            "$($item | ConvertTo-Csv)" | Should -Not -Match 'System\.|ConvStat\.'
            $null = $item | ConvertTo-Json -Depth 4 -WarningVariable warned
            $warned | Should -BeNullOrEmpty
        }
    }

    It 'heads each column with a property' {
        foreach ($item in $everything) {
            $lines = ($item | Out-String -Width 80 -Stream) -replace '\e\[[\d;]*m' -ne ''
            foreach ($header in -split $lines[$lines.IndexOf(($lines -match '^[ -]+$')[0]) - 1]) {
                $item.PSObject.Properties.Name | Should -Contain $header
            }
        }
    }

    It 'shows the conclusion as it is, and every digit of a number' {
        $result | Out-String -Width 80 | Should -BeLike "* $($result.Conclusion)*"
        244445 | ConvertTo-DiscreteSample | Out-String -Width 80 | Should -BeLike '* 244445 {244445}*'
        (Get-Convolution -Sample 1234567890123456789012 | Out-String -Width 80) -replace '\s' |
            Should -Match '12345678901234.*56789012'
    }
}
