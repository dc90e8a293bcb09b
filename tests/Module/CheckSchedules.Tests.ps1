# The check as an administrator runs it: week after week, from a script, with things going wrong.
BeforeAll {
    . $PSScriptRoot/Common.ps1

    # One host's synthetic rows, 100 a day. The script block may change each total, given the day.
    function New-Rows([double] $From, [double] $Days = 7, [string] $Name = 'a', [scriptblock] $Change = { $args[0] }) {
        $random = [random]::new($From + [int][char] $Name)
        foreach ($i in 0..(100 * $Days - 1)) {
            $day, $total = ($From + $i / 100), (25 + $random.Next(50))
            @{ Time = [datetime]::new(2026, 1, 5).AddDays($day); Host = $Name; Total = & $Change $total $day; Idle = 0 }
        }
    }

    function Invoke-Check([object[]] $Rows, [hashtable] $More = @{}, [hashtable] $Read = @{}) {
        $Rows | ConvertTo-DiscreteSample -GroupBy Host -TimeProperty Time @Read |
            Invoke-ConvolutionCheck $folder @More 6> $null
    }

    function Get-Hash { (Get-ChildItem $folder -File -Recurse | Get-FileHash).Hash }
}

Describe 'A check that has a week for its baseline' -Tag OneHost {
    BeforeAll { $firstWeek = New-Rows 0 }
    BeforeEach {
        $folder = Join-Path $TestDrive (New-Guid)
        $null = Invoke-Check $firstWeek
    }

    It 'calls a host <Status> where <Name>' -ForEach @(
        @{ Name = 'nothing changed'; Status = 'Ok'; Change = { $args[0] }; Words = 'could have gone unseen' }
        @{ Name = 'every request fails at once'; Status = 'Suspect'; Change = { 1 }; Words = 'too good to be true' }
        @{
            Name = 'timeouts are logged as -1'
            Status = 'Suspect'
            Change = { $args[0] % 3 ? $args[0] : -1 }
            Words = 'missing'
        }
        @{
            Name = 'it doubles on Thursday'
            Status = 'Slower'
            Change = { $args[0] * ($args[1] -ge 10 ? 2 : 1) }
            Words = 'UTC on'
        }
        @{ Name = 'the unit changed'; Status = 'Suspect'; Change = { $args[0] / 1000 }; Words = 'unit' }
    ) {
        $row = (Invoke-Check (New-Rows 7 -Change $Change)).Groups[0]
        "$($row.Status): $($row.Finding)" | Should -BeLike "${Status}: *$Words*"
        (Get-Content $folder/status.json -Raw | ConvertFrom-Json).Groups[0].Status | Should -Be $Status
    }

    It 'finds a tenfold slowdown beside a stage that is always 0' {
        $rows = New-Rows 7 -Change { 10 * $args[0] } | ForEach-Object { $_.Work = $_.Total; $_ }
        (Invoke-Check $rows @{ Stage = 'Idle', 'Work' }).Groups.Status | Should -Be Slower
    }

    It 'judges only what is new in a whole history, exactly so with -Since' {
        $history = $firstWeek + (New-Rows 7 -Change { 3 * $args[0] })
        (Invoke-Check $history -Read @{ Since = $folder }).Groups |
            ForEach-Object { "$($_.Status) $($_.Observations)" } |
            Should -Be 'Slower 700'
        (Invoke-Check ($history + (New-Rows 14))).ExitCode | Should -Be 0
    }

    It 'passes daily runs, and tells a new finding from an old one' {
        7..9 | ForEach-Object { (Invoke-Check (New-Rows $_ 1)).ExitCode } | Should -Be 0, 0, 0
        $first, $second = 10, 11 | ForEach-Object { (Invoke-Check (New-Rows $_ 1 -Change { 3 * $args[0] })).Groups[0] }
        "$($first.Status) $($second.Status)" | Should -Be 'Slower Slower'
        $second.FirstReported | Should -Be $first.FirstReported
    }

    It 'writes nothing under -WhatIf, or under its preference' {
        $before, $slow = (Get-Hash), (New-Rows 7 -Change { 5 * $args[0] })
        (Invoke-Check $slow @{ WhatIf = $true }).ExitCode | Should -Be 1
        & { $WhatIfPreference = $true; $null = Invoke-Check $slow @{ Accept = '*' } }
        Get-Hash | Should -Be $before
    }

    It 'says what it accepts, and keeps the baseline to go back to' {
        $slow = { 5 * $args[0] }
        (Invoke-Check (New-Rows 7 -Change $slow) @{ Accept = '*' }).Groups.Finding |
            Should -BeLike '* times slower than the baseline that*'
        (Invoke-Check (New-Rows 14 -Change $slow)).ExitCode | Should -Be 0
        Copy-Item $folder/previous/* $folder/baseline.jsonl.gz
        (Invoke-Check (New-Rows 21 -Change $slow)).ExitCode | Should -Be 1
    }

    It 'does not start anew where its baselines have vanished' {
        Remove-Item $folder/baseline.jsonl.gz
        $check = Invoke-Check (New-Rows 7)
        "$($check.ExitCode) $($check.NotTested)" | Should -BeLike '2 *The file is gone*'
    }

    It 'leaves out the groups of -Exclude, and looks the other way with -Direction' {
        $rows = (New-Rows 7 -Change { [int] ($args[0] / 3) }) + (New-Rows 7 -Name b)
        (Invoke-Check $rows @{ Exclude = 'b*'; Direction = 'Lower' }).Groups |
            ForEach-Object { "$($_.Group) $($_.Status)" } |
            Should -Be 'a Slower'
    }

    It 'keeps a group''s name as text in <Ending>' -ForEach @(
        @{
            Ending = 'md'
            Read = {
                # In a table GitHub takes \| for a bar even inside a code span, and PowerShell's converter does not.
                (ConvertFrom-Markdown -InputObject $args[0]).Html -replace '<.*?>' -replace '\\\|', '|' |
                    ForEach-Object { [Net.WebUtility]::HtmlDecode($_) }
            }
        }
        @{ Ending = 'xml'; Read = { ([xml] $args[0]).SelectNodes('//testcase').name -join ' ' } }
    ) {
        $name = '<b>x</b> | *y* [z](u) & "q"'
        $rows = New-Rows 7 | ForEach-Object { $_.Host = $name; $_ }
        $file = Invoke-Check $rows | Export-ConvolutionReport "$folder/out.$Ending" -PassThru
        "$(& $Read (Get-Content $file -Raw))".Contains($name) | Should -BeTrue
    }
}

Describe 'A first run' {
    BeforeEach { $folder = Join-Path $TestDrive (New-Guid) }

    It 'learns for as long as -Learn says, where 3d is three days' {
        $statuses = foreach ($day in 0..3) {
            $samples = New-Rows $day 1 | ConvertTo-DiscreteSample -GroupBy Host -TimeProperty Time
            ($samples | Invoke-ConvolutionCheck $folder -Learn 3d 6> $null).Groups.Status
        }
        $statuses | Should -Be Learning, Learning, Learning, Ok
    }

    It 'refuses an allowance that would swallow a log in seconds' {
        $check = Invoke-Check (New-Rows 0 -Change { $args[0] / 1000 }) @{ Within = '50ms' }
        "$($check.ExitCode) $($check.NotTested)" | Should -BeLike '2 *-Unit s*'
    }

    It 'says that a new baseline holds an incident' {
        (Invoke-Check (New-Rows 0 -Change { $args[0] * ([math]::Floor($args[1]) -eq 3 ? 20 : 1) })).Groups.Finding |
            Should -BeLike '*incident*2026-01-08*'
    }
}

Describe 'A documented job' -Tag OneHost {
    BeforeAll { $logs = "$root/examples/latency" }

    It 'exits with 0, 1 or 2 for clear, slower, and incomplete or badly called' {
        $calls = "'$logs/week-1/*' out", "'$logs/week-*/*' out", "'$logs/week-2/web-01*', gone.csv other",
            'gone.csv out',
            "'$logs/week-2/*' out -Tolerance 5%", "'$logs/week-2/*' out -Bogus 1", ''
        $script = "Import-Module '$root/ConvStat.psd1'; Set-Location '$TestDrive'; " +
            ($calls | ForEach-Object { "& '$root/examples/Invoke-WeeklyCheck.ps1' $_ *> `$null; `$LASTEXITCODE; " })
        Invoke-PowerShell '-Command', $script | Should -Be 0, 1, 2, 2, 2, 2, 2
    }

    It 'from the guide exits with <Code> for <Name>' -ForEach @(
        @{ Name = 'a good run'; Code = 0; Old = 'nothing'; New = '' }
        @{ Name = 'a bad path'; Code = 2; Old = 'week-1'; New = 'gone' }
        @{ Name = 'a mistyped allowance'; Code = 2; Old = '-Stage'; New = '-Within fast -Stage' }
        @{ Name = 'a mistyped parameter'; Code = 2; Old = '-Stage'; New = '-Stagg' }
        @{
            Name = 'a bad piped row'
            Code = 2
            Old = 'Invoke-Conv'
            New = 'ForEach-Object { $_; @{ Total = "x" } } | Invoke-Conv'
        }
        @{ Name = 'a missing file where errors stop'; Code = 2; Old = '$code = 2'; New = '$code = 2; $ErrorActionPreference = 1'; Files = 'week-1/*'', ''gone' }
        @{ Name = 'a missing module'; Code = 2; Old = 'ConvStat.psd1'; New = 'Gone.psd1' }
    ) {
        $job = [regex]::Match((Get-Content $root/docs/guides/scheduled-check.md -Raw),
            '(?s)```ps1\n(\$code .*?)```').Groups[1].Value
        $job = $job.Replace('Import-Module ConvStat', "Import-Module '$root/ConvStat.psd1'").
            Replace('/var/log/app/*.gz', "'$logs/$($_.Files ?? 'week-1/*')'").Replace('/srv/reports', "$TestDrive/$(New-Guid)")
        Set-Content $TestDrive/job.ps1 $job.Replace($Old, $New)
        $null = Invoke-PowerShell '-File', "$TestDrive/job.ps1" 2>&1
        $LASTEXITCODE | Should -Be $Code
    }

    It 'exits with 2 at Ctrl+C' -Tag LinuxTool -Skip:(-not $IsLinux) {
        $job = [regex]::Match((Get-Content $root/docs/guides/scheduled-check.md -Raw), '(?s)```ps1\n(\$code .*?)```').Groups[1].Value
        Set-Content $TestDrive/job.ps1 $job.Replace('Import-Module ConvStat -ErrorAction Stop', 'sh -c "kill -INT $PID"; Start-Sleep 60')
        env --default-signal=INT (Get-PowerShellCommand) -NoProfile -File $TestDrive/job.ps1 2>&1 | Should -BeNullOrEmpty
        $LASTEXITCODE | Should -Be 2
    }

    It 'for Nagios reads the status, and keeps its answer' {
        $plugin = [regex]::Match((Get-Content $root/docs/guides/scheduled-check.md -Raw), '(?s)### Nagios.*?```ps1\n(.*?)```').Groups[1].Value
        Set-Content $TestDrive/plugin.ps1 $plugin.Replace('/srv/reports', ($folder = "$TestDrive/nagios"))
        $answers = foreach ($factor in 0, 1, 3) {
            if ($factor) { $null = Invoke-Check (New-Rows (7 * $factor) -Change { $factor * $args[0] }) }
            $null = & $TestDrive/plugin.ps1
            $LASTEXITCODE
        }
        $answers | Should -Be 3, 0, 2
    }

    It 'for pods keeps services apart' {
        $pattern = [regex]::Match((Get-Content $root/docs/guides/scheduled-check.md -Raw), "Name -replace '(.*)'").Groups[1].Value
        'order-api-0', 'order-db-0', 'order-api-7d4b9c6f8d-x2k9p', 'log-agent-b8zq4' | ForEach-Object { "${_}_shop_app-1.log" -replace $pattern } |
            Should -Be order-api, order-db, order-api, log-agent
    }
}
