BeforeAll {
    . $PSScriptRoot/Common.ps1
    $lastWeek, $thisWeek = 1, 2 | ForEach-Object {
        , (Import-DiscreteSample $root/examples/latency/week-$_/* Dns, Connect, Total -GroupBy Host -TimeProperty Time)
    }

    # One host's week of 700 rows, in which both stages take a multiple of their usual time.
    function New-Week([int] $Week, [string] $Name = 'a', [double] $Times = 1, [double] $Hours = 168, [int] $Hung = 0) {
        $random = [random]::new($Week)
        $rows = foreach ($i in 0..699) {
            $dns, $connect = (5 + $random.Next(10)), (20 + $random.Next(40) + ($i -eq 300 ? $Hung : 0))
            @{
                Time = [datetime]::new(2026, 1, 5).AddDays(7 * $Week).AddHours($Hours * $i / 700)
                Host = $Name
                Dns = [int] ($Times * $dns)
                Connect = [int] ($Times * $connect)
                Total = [int] ($Times * ($dns + $connect))
            }
        }
        $rows | ConvertTo-DiscreteSample -GroupBy Host -TimeProperty Time
    }

    function Invoke-Check([object[]] $Samples, [hashtable] $More = @{}) {
        $Samples | Invoke-ConvolutionCheck $folder -Stage Dns, Connect -Total Total @More 6> $null
    }

    function Format-Check { process { "$($_.ExitCode) $($_.Summary)" } }
}

Describe 'Invoke-ConvolutionCheck' -Tag OneHost {
    BeforeEach { $folder = Join-Path $TestDrive (New-Guid) }

    It 'says who is slower, since when and in which stage, and says it again on the same logs' {
        Invoke-Check $lastWeek | Format-Check | Should -Be '0 4 hosts checked: 4 with a new baseline'
        $check = Invoke-Check $thisWeek @{ Unit = 'ms' }
        $check | Format-Check | Should -Be '1 4 hosts checked: 2 slower, 1 missing time'
        ($check.Contributions | Sort-Object MeanContribution)[-1] | ForEach-Object { "$($_.Group) $($_.Stage)" } |
            Should -Be 'web-02 Connect'
        $row = $check.Groups[0]
        "$($row.Group) $($row.Status) $($row.Stage) $($row.Unit) $($row.Since.Day)" |
            Should -Be 'web-02 Slower Connect ms 11'
        $row.ChangePercent | Should -BeGreaterThan 60
        $page = Get-Content $check.Report -Raw
        $page | Should -BeLike '*Something got worse*web-02*new*ms slower*Connect accounts*Baseline: 2026-03-02*-Accept web-02*bar up*'
        $page | Should -BeLike '*Slower: 1 host*Slower, with missing time: 1 host*web-03*'
        (Invoke-Check $thisWeek).ExitCode | Should -Be 1
        (Import-DiscreteSample $folder/baseline.jsonl.gz).BlockCounts | Should -Be $lastWeek.BlockCounts
    }

    It 'reports a fault until it is accepted, and its repair is no fault' {
        $codes = foreach ($week in @{ Times = 1 }, @{ Times = 2 }, @{ Times = 2 }, @{ Times = 1 },
            @{ Times = 2; Accept = 'A*' }, @{ Times = 2 }, @{ Times = 1 }) {
            $check = Invoke-Check (New-Week (++$number) a $week.Times) ($week.Accept ? @{ Accept = $week.Accept } : @{})
            $check.ExitCode
        }
        $codes | Should -Be 0, 1, 1, 0, 0, 0, 0
        $check.Summary | Should -Be '1 host checked: 1 faster'
        Invoke-Check (New-Week 9 a 1) @{ Tolerance = 0.1 } | Format-Check | Should -BeLike '0 *1 faster*'
    }

    It 'tests a host in spite of a request that hung for an hour, or a slowdown past the largest grid' {
        $checks = @{ Hung = 3600000 }, @{}, @{ Times = 2; Hung = 7200000 }, @{ Times = 100000 } |
            ForEach-Object { Invoke-Check (New-Week (++$number) @_) }
        $checks.ExitCode | Should -Be 0, 0, 1, 1
        $warning = 'Some values are too large to test as they are, so those above 500000 count as that in percentiles and ' +
            'their charts. The mean difference has them in full.'
        $checks[2].Results[0].Warnings | Should -Contain $warning
        $checks[2].Contributions.Where({ $_.Stage -eq 'Connect' -and $_.Percent -eq 50 }).Contribution |
            Should -BeIn (37..43)
    }

    It 'rounds a baseline with too many digits, and still finds a slowdown against it' {
        $checks = (New-Week 1 -Times 100000.5), (New-Week 2 -Times 200001) | ForEach-Object { Invoke-Check $_ }
        $checks.Groups.Status | Should -Be Learning, Slower
    }

    It 'names the hosts that a warning is about' {
        $null = (New-Week 1 a) + (New-Week 1 b -Hung 3600000) |
            Invoke-ConvolutionCheck $folder -Stage Dns, Connect -WarningVariable warned 6> $null
        @($warned -like '*too large*') | Should -BeLike 'b: Some values*'
    }

    It 'adds up a slow drift' {
        $codes = 0..6 | ForEach-Object { (Invoke-Check (New-Week $_ a ([math]::Pow(1.08, $_)))).ExitCode }
        $codes[0, 1, 3, 4, 5, 6] | Should -Be 0, 0, 1, 1, 1, 1
    }

    It 'never passes data that are not new' {
        $null = Invoke-Check (New-Week 1)
        2, 2, 1, 3 | ForEach-Object { (Invoke-Check (New-Week $_)).ExitCode } | Should -Be 0, 2, 2, 0
    }

    It 'lets a few hours grow into a baseline, and does not take them for a week' {
        $check = Invoke-Check ((New-Week 1 a) + (New-Week 1 b) + (New-Week 1 c -Hours 3))
        $check.Groups.Status | Should -Be Learning, Learning, Learning
        $check = Invoke-Check ((New-Week 2 a) + (New-Week 2 b -Hours 3) + (New-Week 2 c))
        $check.Groups | ForEach-Object { "$($_.Group) $($_.Status)" } | Should -Be 'b NotTested', 'c Learning', 'a Ok'
        $check.ExitCode | Should -Be 2
    }

    It 'reports a vanished host until the command of its report is run' {
        $null = Invoke-Check ((New-Week 1 a) + (New-Week 1 'it''s [b]<i>'))
        2, 3 | ForEach-Object {
            Invoke-Check (New-Week $_ a) | Format-Check | Should -BeLike '2 2 hosts checked: *1 not tested'
        }
        $page = Get-Content $folder/report.html -Raw
        $page | Should -Not -Match '<i>'
        $samples = New-Week 4 a
        $command = [Net.WebUtility]::HtmlDecode([regex]::Match($page, '<code>(.*?)</code>').Groups[1].Value)
        & ([scriptblock]::Create($command)) 6> $null | Format-Check | Should -BeLike '0 1 * checked: 1 forgotten'
        (Invoke-Check (New-Week 5 a)).ExitCode | Should -Be 0
    }

    It 'accepts only its own host by the command for a label with a control character' {
        $null = Invoke-Check ((New-Week 1 "a`u{1}b") + (New-Week 1 axb))
        $check = Invoke-Check ((New-Week 2 "a`u{1}b" 3) + (New-Week 2 axb 3))
        $commands = [regex]::Matches((Get-Content $check.Report -Raw), '<code>(.*?)</code>') |
            ForEach-Object { [Net.WebUtility]::HtmlDecode($_.Groups[1].Value) }
        $accepted = & ([scriptblock]::Create(($commands -notlike '*axb')[0])) 6> $null
        @($accepted.Groups.Group) | Should -Be "a`u{1}b"
    }

    It 'passes an inconclusive host, unless it is strict' {
        $null = Invoke-Check (New-Week 1)
        Invoke-Check (New-Week 2) @{ Within = 1 } | Format-Check | Should -Be '0 1 host checked: all clear'
        (Invoke-Check (New-Week 3) @{ Within = 1; Strict = $true }).ExitCode | Should -Be 2
    }

    It 'names a baseline that is <Name>, leaves it, and still tests the stages' -ForEach @(
        @{ Name = 'cut short'; Damage = { $args[0][0..999] } }
        @{ Name = 'empty'; Damage = { @() } }
        @{ Name = 'altered'; Damage = { $args[0][900] = 255 - $args[0][900]; $args[0] } }
    ) {
        $null = Invoke-Check $lastWeek
        $path = "$folder/baseline.jsonl.gz"
        [IO.File]::WriteAllBytes($path, [byte[]] @(& $Damage ([IO.File]::ReadAllBytes($path))))
        $hash = (Get-FileHash $path).Hash
        $check = Invoke-Check $thisWeek
        "$($check | Format-Check) | $($check.NotTested)" |
            Should -BeLike '1 *1 missing time*baseline.jsonl.gz | *baseline.jsonl.gz: The file is damaged*'
        (Invoke-Check $lastWeek).ExitCode | Should -Be 2
        (Get-FileHash $path).Hash | Should -Be $hash
    }

    It 'opens the folder of format <_> whole' -ForEach 1, 2 {
        Copy-Item $root/tests/data/stored/folder-$_ $folder -Recurse
        $check = Invoke-Check ((New-Week 20 web-01 3) + (New-Week 20 web-02))
        $check.Results[0].SampleSizes[1] | Should -Be ($_ -eq 1 ? 6099 : 6020)
        ($check.Groups | Sort-Object Group).Status | Should -Be Slower, Slower, NotTested, NotTested
        (Import-DiscreteSample $folder/baseline.jsonl.gz).Count | Should -Be 12
    }

    It 'opens the folder that version <_> left, and knows its slow host' -ForEach '1.3', '1.4' {
        Copy-Item $root/tests/data/stored/version-$_/folder $folder -Recurse
        $accepted = (Invoke-ConvolutionCheck $folder -Accept web-02 6> $null).Groups
        "$($accepted.Status): $($accepted.Finding)" | Should -BeLike 'Learning: *% slower than the baseline that they replace*'
        $check = Invoke-Check (New-Week 11 web-01 3)
        "$($check.Groups[0].Group) $($check.Groups[0].Status) $($check.Results[0].SampleSizes[1])" |
            Should -BeLike 'web-01 Slower 6???'
    }

    It 'opens the baseline of <_>' -ForEach 'format-2/baseline.xml', 'check-1/baseline.jsonl.gz' {
        Copy-Item $root/tests/data/stored/$_ (New-Item $folder -ItemType Directory)
        $result = (Invoke-Check (New-Week 20 web-01 3)).Results[0]
        "$($result.Conclusion) $($result.SampleSizes[1])" | Should -Be 'Different 3044'
        (Invoke-Check (New-Week 21 web-01 3)).ExitCode | Should -Be 1
    }

    It 'has an outcome for nothing, for samples without times and for a wrong name, and loses no baseline' {
        $null = Invoke-Check (New-Week 1)
        $check = Invoke-Check @() @{ Accept = '*' }
        "$($check.ExitCode) $($check.NotTested)" | Should -BeLike '2 *No samples arrived*'
        Get-Content $check.Report -Raw | Should -BeLike '*No samples arrived*'
        "$((Invoke-Check (New-Counts Total 9, 9)).NotTested)" | Should -BeLike '*no times*-TimeProperty*'
        (New-Week 2 | Invoke-ConvolutionCheck $folder -Total Totl 6> $null).ExitCode | Should -Be 2
        (Invoke-Check (New-Week 3 a 2)).ExitCode | Should -Be 1
    }

    It 'waits for another run, and clears away what a killed one left' {
        $null = Invoke-Check (New-Week 1)
        Set-Content $folder/.0.convstat.tmp half
        $held = [IO.File]::Open("$folder/.lock", 'Open', 'Write', 'None')
        $script = 'Import-Module $args[0]; $args[1] | Invoke-ConvolutionCheck $args[2]'
        $shell = [powershell]::Create().AddScript($script).AddParameters(@("$root/ConvStat.psd1", (New-Week 2), $folder))
        $waiting = $shell.BeginInvoke()
        $waiting.AsyncWaitHandle.WaitOne(1500) | Should -BeFalse
        $held.Dispose()
        $shell.EndInvoke($waiting).ExitCode | Should -Be 0
        (Get-ChildItem $folder -Force).Name |
            Should -Be .lock, baseline.jsonl.gz, history.jsonl, report.html, status.json
    }

    It 'gives 2 and an error where the report cannot be written' {
        $null = New-Item $folder/report.html -ItemType Directory
        $check = New-Week 1 |
            Invoke-ConvolutionCheck $folder -ErrorVariable errors -ErrorAction SilentlyContinue 6> $null
        "$($check.ExitCode) $($null -eq $check.Report) $($errors.FullyQualifiedErrorId)" |
            Should -BeLike '2 True FileUnwritable,*'
    }
}


