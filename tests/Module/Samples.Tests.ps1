BeforeAll { . $PSScriptRoot/Common.ps1 }

Describe 'Values' {
    It 'reads <Value> as <Expected>' -ForEach @(
        @{ Value = 0.1 + 0.2; Expected = '0.3' }
        @{ Value = [single] 0.1; Expected = '0.1' }
        @{ Value = [bigint] 7; Expected = '7' }
        @{ Value = 9007199254740994.0; Expected = '9007199254740994' }
        @{ Value = [byte] 3; Expected = '3' }
        @{ Value = $true; Expected = '1' }
        @{ Value = ' No '; Expected = '0' }
        @{ Value = '-1.50'; Expected = '-1.5' }
        @{ Value = '1,5'; Expected = '1.5' }
        @{ Value = '0,125'; Expected = '0.125' }
        @{ Value = '1.234,5'; Expected = '1234.5' }
        @{ Value = '1,234,567'; Expected = '1234567' }
        @{ Value = "1`u{A0}234,5"; Expected = '1234.5' }
        @{ Value = '2.5E-3'; Expected = '0.0025' }
        @{ Value = '1.000'; Expected = '1' }
    ) {
        $Value | ConvertTo-DiscreteSample | Format-Tally | Should -Be "Value ${Expected}:1"
    }

    It 'skips and counts every form of missing' {
        $null, '', ' ', 'NA', 'n/a', '#N/A', 'NaN', 'null', '-', [double]::NaN, [DBNull]::Value, 4, -1, 'Timeout' |
            ConvertTo-DiscreteSample -Name X -MissingValue -1, timeout |
            Format-Tally | Should -Be 'X 4:1 missing 13'
    }

    It 'refuses <_>, naming the variable, the row and the text' -ForEach 'abc', '1.2.3', '12,34,5', '5 kg', '1e', '--',
        '1e40', '1e-40', '10.100.100.100', 'Infinity' {
        $text = $_
        Assert-Error InvalidValue { 1, $text | ConvertTo-DiscreteSample -Name Dns } "'Dns' is '$text' in row 2*"
    }

    It 'reads durations as milliseconds, or their properties by name' {
        $took = [timespan]::FromTicks(15000)
        $took, '2s' | ConvertTo-DiscreteSample | Format-Tally | Should -Be 'Value 1.5:1 2000:1'
        $took | ConvertTo-DiscreteSample -Property TotalMilliseconds | Format-Tally |
            Should -Be 'TotalMilliseconds 1.5:1'
        @{ Took = $took } | ConvertTo-DiscreteSample -Property Took, Took.Ticks | Format-Tally |
            Should -Be 'Took 1.5:1', 'Took.Ticks 15000:1'
    }

    It 'refuses dates and infinities' {
        Assert-Error InvalidValue { [datetime] '2024-01-02' | ConvertTo-DiscreteSample }
        Assert-Error InvalidValue { [double]::PositiveInfinity | ConvertTo-DiscreteSample }
    }

    It 'lets the rest of the column settle 1,000' {
        '1,000', '2,5' | ConvertTo-DiscreteSample | Format-Tally | Should -Be 'Value 1:1 2.5:1'
        '1,000', '2.5' | ConvertTo-DiscreteSample | Format-Tally | Should -Be 'Value 2.5:1 1000:1'
        '1.000', '2,5' | ConvertTo-DiscreteSample | Format-Tally | Should -Be 'Value 2.5:1 1000:1'
    }

    It 'asks for -Culture where nothing settles 1,000' {
        Assert-Error AmbiguousNumber { '7', '1,000' | ConvertTo-DiscreteSample } '*1,000*row 2*-Culture*'
        '7', '1,000' | ConvertTo-DiscreteSample -Culture en-US | Format-Tally | Should -Be 'Value 7:1 1000:1'
        '7', '1,000' | ConvertTo-DiscreteSample -Culture de-DE | Format-Tally | Should -Be 'Value 1:1 7:1'
    }

    It 'gives the same numbers and words in every culture' {
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'de-DE'
            "$(('1.5', '2.25' | ConvertTo-DiscreteSample).Values.ToString())" | Should -Be '1.5, 2.25'
            (Test-ConvolutionFit -Sample (New-Counts X 18, 55, 27) -Expected '0.25', '0.5', '0.25').Verdict |
                Should -BeLike '*p = 0.272*'
        }
        finally { [cultureinfo]::CurrentCulture = $before }
    }

    It 'rounds halves away from zero' {
        0.24, 0.25, -0.25, 1.1 | ConvertTo-DiscreteSample -RoundTo 0.5 | Format-Tally |
            Should -Be 'Value -0.5:1 0:1 0.5:1 1:1'
    }
}

Describe 'Rows' {
    It 'tallies every numeric column of wide rows' {
        'Host,A,B', 'x,1,2', 'y,1,', 'z,0,' | ConvertFrom-Csv | ConvertTo-DiscreteSample | Format-Tally |
            Should -Be 'A 0:1 1:2', 'B 2:1 missing 2'
    }

    It 'does not drop a numeric column for one bad cell' {
        Assert-Error InvalidValue {
            'A,B', 'oops,1', '1,2', '2,3' | ConvertFrom-Csv | ConvertTo-DiscreteSample
        } "'A' is 'oops' in row 1*"
    }

    It 'warns when it leaves out a column that is mostly text' {
        $null = 'Team,B', '1860,1', 'Ajax,2', 'PSV,3' | ConvertFrom-Csv |
            ConvertTo-DiscreteSample -WarningVariable warned
        $warned | Should -BeLike "'Team' was left out*"
    }

    It 'warns when it leaves out a blank column' {
        'A,B', '1,', '2,NA' | ConvertFrom-Csv | ConvertTo-DiscreteSample -WarningVariable warned | Format-Tally |
            Should -Be 'A 1:1 2:1'
        $warned | Should -BeLike '*no values*B.'
    }

    It 'takes objects, dictionaries and DataRows, whatever the case of their names' {
        $table = [Data.DataTable]::new()
        $null = $table.Columns.Add('a', [int]), $table.Rows.Add(2), $table.Rows.Add([DBNull]::Value)
        [pscustomobject] @{ A = 0 }, @{ a = 1, 1 }, $table.Rows[0], $table.Rows[1] | ConvertTo-DiscreteSample |
            Format-Tally | Should -Be 'A 0:1 1:2 2:1 missing 1'
    }

    It 'notices a property that only a late row has, or has in another place' {
        $rows = @(1..300 | ForEach-Object { [pscustomobject] @{ A = 1; B = 2 } }) + [pscustomobject] @{ B = 2; A = 1 } +
            [pscustomobject] @{ B = 2; A = 1; C = 3 }
        $rows | ConvertTo-DiscreteSample | Format-Tally | Should -Be 'A 1:302', 'B 2:302', 'C 3:1 missing 301'
    }

    It 'groups long frequency rows, and keeps groups apart whose labels would read alike' {
        'Site,Host,Stage,Retries,N', '"a, b",c,Dns,0,3', 'a,"b, c",Dns,1,2', 'A ,"B, c",dns,1,5' | ConvertFrom-Csv |
            ConvertTo-DiscreteSample @long -CountProperty N -GroupBy Site, Host | Format-Tally |
            Should -Be '"a, b", c/Dns 0:3', 'a, "b, c"/Dns 1:7'
    }

    It 'lists the known columns when one is not there' {
        Assert-Error MissingProperty {
            [pscustomobject] @{ Dns = 1; Total = 2 } | ConvertTo-DiscreteSample -Property Dsn
        } '*Dsn*Dns, Total*'
    }

    It 'keeps tuples with -Joint, and drops incomplete rows' {
        $joint = 'A,Note,B', '1,x,2', '0,y,5', '1,z,2', '3,w,' | ConvertFrom-Csv | ConvertTo-DiscreteSample -Joint
        "$($joint.Names) | $($joint.Values) | $($joint.Counts) | $($joint.Missing)" |
            Should -Be 'A B | 0 5 1 2 | 1 2 | 1'
    }

    It 'looks inside <_>' -ForEach 'objects', 'hashtables' {
        $rows = 1..150 | ForEach-Object { '{{"req":{{"host":"h{0}"}},"t":{{"dns":{0}}}}}' -f ($_ % 2) } |
            ConvertFrom-Json -AsHashtable:($_ -eq 'hashtables')
        $rows | ConvertTo-DiscreteSample -Property t.* -GroupBy req.host | Format-Tally |
            Should -Be 'h1/t.dns 1:75', 'h0/t.dns 0:75'
        Assert-Error InvalidValue { $rows | ConvertTo-DiscreteSample -Property t.dns -GroupBy req } '*req.host*'
    }

    It 'gives an enum its name after remoting' {
        $row = [pscustomobject] @{ Day = [DayOfWeek]::Monday; A = 1 }
        $row, (Copy-ByRemoting $row) | ConvertTo-DiscreteSample -GroupBy Day | Format-Tally | Should -Be 'Monday/A 1:2'
    }

    It 'takes a property that throws as missing' {
        Add-Type ('public class Flaky { public int A { get { return 1; } } public int B { get { throw new ' +
             'System.InvalidOperationException(); } } }')
        [Flaky]::new() | ConvertTo-DiscreteSample -Property A, B | Format-Tally | Should -Be 'A 1:1', 'B missing 1'
    }

    It 'warns of the name that Import-Csv gives to row numbers' {
        $null = Import-Csv $root/tests/data/inputs/rownames.csv |
            Test-ConvolutionFit -CountProperty Freq -Expected .25, .5, .25 -WarningVariable warned
        "$warned" | Should -BeLike "*'H1'*"
    }

    It 'takes the output of Group-Object, and a dictionary of counts, as one tally' {
        $groups = 0, 2, 2 | ForEach-Object { @{ Dns = $_ } } | Group-Object Dns
        foreach ($tally in $groups, ($groups | Select-Object Name, Count), (Copy-ByRemoting $groups),
            @{ 0 = 1; 2 = 2 }) {
            $tally | ConvertTo-DiscreteSample | Format-Tally | Should -Be 'Value 0:1 2:2'
            (Get-Convolution -Sample $tally).Value | Should -Be 0, 2
        }
        (Test-ConvolutionEquality -Sample @{ 0 = 250; 1 = 500; 2 = 250 } -ReferenceSample @{ 0 = 900; 1 = 50
            2 = 50 }).PValue.ToString('e1', [cultureinfo]::InvariantCulture) | Should -Be '1.7e-189'
    }

    It 'offers <Advice> for <Script>' -ForEach @(
        @{
            Id = 'UnknownVariable'
            Advice = '-NameProperty Stage'
            Script = { Import-Csv $root/examples/logs/db-01.csv | Test-ConvolutionEquality Dns Total }
        }
        @{
            Id = 'InvalidValue'
            Advice = 'Import-DiscreteSample'
            Script = { 'logs/a.csv' | Test-ConvolutionEquality Dns Total }
        }
        @{
            Id = 'InvalidValue'
            Advice = 'Import-DiscreteSample'
            Script = { Get-Item $root/LICENSE | Test-ConvolutionFit -Expected 1 }
        }
        @{ Id = 'NoData'; Advice = '-Sample'; Script = { Test-ConvolutionEquality (0, 1) (1, 1) } }
        @{
            Id = 'InvalidParameter'
            Advice = '-Property'
            Script = { @{ Handles = 1 } | ConvertTo-DiscreteSample Handles }
        }
        @{
            Id = 'InvalidParameter'
            Advice = 'Select-Object'
            Script = { @{ A = 1 } | ConvertTo-DiscreteSample -GroupBy { $_.A } }
        }
        @{
            Id = 'InvalidParameter'
            Advice = 'Select-Object'
            Script = { @{ A = 1 } | ConvertTo-DiscreteSample -Property @{ n = 'B'; e = { 1 } } }
        }
        @{ Id = 'GridTooLarge'; Advice = '-RoundTo*would hide how they differ'; Script = { Get-Convolution -Sample ((0, 1) * 50 + 1e15), (0, 1) } }
        @{
            Id = 'NumberTooLarge'
            Advice = '-RoundTo'
            Script = { Get-Convolution -Sample @(1e20, 1e20), @(1e-10, 2e-10) }
        }
        @{ Id = 'MixedInput'; Advice = 'name'; Script = { Test-SubIndependence -Sample @{ '' = 1, 2, 1 } } }
    ) {
        Assert-Error $Id $Script "*$Advice*"
    }

    It 'refuses input that is empty or mixed' {
        Assert-Error NoData { @() | ConvertTo-DiscreteSample }
        Assert-Error MixedInput { 1, [pscustomobject] @{ A = 1 } | ConvertTo-DiscreteSample }
    }
}

Describe 'Counts' {
    It 'lays counts on a lattice, in 64 bits' {
        ConvertTo-DiscreteSample -Count 5000000000, 0, 2 -Start -1 -Step 0.1 -Name X | Format-Tally |
            Should -Be 'X -1:5000000000 -0.8:2'
    }

    It 'refuses the count <_>' -ForEach 2.5, -1, 'x', 1.0000000000000002 {
        $count = $_
        Assert-Error InvalidCount { ConvertTo-DiscreteSample -Count 1, $count }
    }

    It 'refuses a fraction in a frequency table' {
        Assert-Error InvalidCount {
            'X,N', '1,2.5' | ConvertFrom-Csv | ConvertTo-DiscreteSample -CountProperty N
        } '*2.5*row 1*'
    }
}

Describe 'Stored samples' {
    It 'opens <_> of format 1 whole' -ForEach 'samples.clixml', 'samples.json' {
        $path = "$root/tests/data/stored/format-1/$_"
        $single, $other, $joint = ($_ -like '*.json' ? (Get-Content $path -Raw | ConvertFrom-Json) :
            (Import-Clixml $path)) | ConvertTo-DiscreteSample
        $single, $other | Format-Tally | Should -Be 'Total 3:1', 'wéb-01/Wait -0.25:2 1.5:5000000000 missing 1'
        "$($joint.Group) | $($joint.Names) | $($joint.Values) | $($joint.Counts) | $($joint.Missing)" |
            Should -Be 'db-01 | Dns Connect | 0 1 2 0.5 | 2 1 | 1'
    }

    It 'opens the CSV of format 1 whole' {
        Import-DiscreteSample $root/tests/data/stored/format-1/samples.csv | Format-Tally |
            Should -Be 'Total 3:1', 'wéb-01/Wait -0.25:2 1.5:5000000000 missing 1'
    }

    It 'opens <_> of format 2 whole' -ForEach 'samples.clixml', 'samples.json', 'samples.csv' {
        $path = "$root/tests/data/stored/format-2/$_"
        $timed, $clustered = $_ -like '*.clixml' ? (Import-Clixml $path | ConvertTo-DiscreteSample) :
            (Import-DiscreteSample $path)
        $timed, $clustered | Format-Tally | Should -Be 'wéb/Wait 1:2 2.5:1 missing 1', 'wéb/Size 7:2'
        "$($timed.BlockKind) $($timed.BlockCounts)" | Should -Be 'Time 0 1000 3000; 1000 0:1; 2000 0:1; 3000 1:1'
        $timed.Notes | Should -BeLike 'not read > gone.csv > No file*'

        # A cluster must keep its hash, or old and new samples would not merge.
        $clustered.BlockCounts | Should -Be (@{ U = 'ann'; Size = 7 }, @{ U = 'Bob'; Size = 7 } |
            ConvertTo-DiscreteSample -ClusterBy U).BlockCounts
    }

    It 'survives <Name>' -ForEach @(
        @{
            Name = 'remoting'
            Trip = {
                [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($args[0], 1))
            }
        }
        @{ Name = 'JSON'; Trip = { $args[0] | ConvertTo-Json | ConvertFrom-Json } }
        @{ Name = 'JSON as a hashtable'; Trip = { $args[0] | ConvertTo-Json | ConvertFrom-Json -AsHashtable } }
        @{ Name = 'CSV'; Trip = { $args[0] | ConvertTo-Csv | ConvertFrom-Csv } }
    ) {
        $rows = Import-Csv $root/examples/requests.csv
        foreach ($kind in 0..3) {
            $samples = $rows |
                ConvertTo-DiscreteSample -CountProperty Requests -Joint:($kind % 2) -InOrder:($kind -ge 2)
            $samples[0].FormatVersion | Should -Be ($kind -ge 2 ? 2 : 1)
            & $Trip $samples | ConvertTo-DiscreteSample | ConvertTo-Json | Should -Be ($samples | ConvertTo-Json)
            (Get-Convolution -Sample (& $Trip $samples)).StandardError |
                Should -Be (Get-Convolution -Sample $samples).StandardError
        }
    }

    It 'refuses a sample that is damaged or from a later format' {
        Assert-Error InvalidSample {
            @{ Name = 'X'; Values = 0, 1; Counts = 1, 2; Size = 4 } | ConvertTo-DiscreteSample
        }
        Assert-Error InvalidSample {
            @{ Name = 'X'; Values = 0; Counts = 1; FormatVersion = 5 } | ConvertTo-DiscreteSample
        } '*later*'
    }

    It 'cannot be changed' {
        $sample = New-Counts X 1, 2
        { $sample.Counts[0] = 9 } | Should -Throw
        $sample.Counts | Should -Be 1, 2
    }
}

Describe 'Distributions' {
    It 'takes <Name> as a distribution' -ForEach @(
        @{ Name = 'percentages'; Given = 25, 75 }
        @{ Name = 'a dictionary'; Given = @{ 1 = 0.75; 0 = 0.25 } }
        @{ Name = 'rows'; Given = 'Value,Probability', '0,0.25', '1,0.75' | ConvertFrom-Csv }
        @{ Name = 'a total near 1'; Given = 0.2485, 0.7455 }
    ) {
        $points = Get-Convolution -Distribution $Given
        $points.Value | Should -Be 0, 1
        Assert-Close 0.75 $points[1].Probability
    }

    It 'builds a binomial of many trials where its mass is' {
        $binomial = New-DiscreteDistribution -Binomial 20000000, 0.00005
        Assert-Close 0.012615 $binomial.Probabilities[$binomial.Values.IndexOf(1000)] 4e-5
    }

    It 'names any other total, and says where counts belong' {
        Assert-Error InvalidTotal { New-DiscreteDistribution 0.5, 0.4 } '*0.9*-Rescale*'
        Assert-Error InvalidTotal { Test-ConvolutionFit -Sample 0, 1 -Expected 17, 28 } '*45*Test-ConvolutionEquality*'
        (New-DiscreteDistribution 1, 3 -Rescale -Start 10 -Step 2).Mean | Should -Be 11.5
    }

    It 'refuses <_>' -ForEach '-Bernoulli 1.5', '-Binomial 2.5, 0.5', '-Poisson -1', '-Geometric 0', '-Uniform 3, 1',
        '1.2, -0.2', '0.5, 0.5 -Value 1, 1', '([double]::NaN), 1' {
        Assert-Error InvalidDistribution ([scriptblock]::Create("New-DiscreteDistribution $_"))
    }
}
