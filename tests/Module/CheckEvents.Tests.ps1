# What a check must survive: kills, late files, bad options, wrong clocks and failed requests.
BeforeAll {
    . $PSScriptRoot/Common.ps1

    # Writes one host's synthetic week of 420 rows. A burst of failures is its first day and its length in days.
    function Write-Week([string] $Name, [int] $Week, [scriptblock] $Factor = { 1 }, [double[]] $Burst = (0, 0), [int] $Rows = 420) {
        $random = [random]::new(100 * $Week + [int][char] $Name)
        $lines = foreach ($i in 0..($Rows - 1)) {
            $day = 7 * $i / $Rows
            $fails = $day -ge $Burst[0] -and $day -lt $Burst[0] + $Burst[1] -and $random.Next(10) -lt 3
            $time, $total = (1772409600 + [int] (86400 * (7 * $Week + $day))), (40 + $random.Next(20))
            "$time,$Name,$([int] ($total * (& $Factor $day))),$($fails ? 502 : 200)"
        }
        Set-Content $logs/$Name-$Week.csv (@('Time,Host,Total,Status') + $lines)
    }

    function Invoke-Check([hashtable] $More = @{}) {
        $read = @{ GroupBy = 'Host'; TimeProperty = 'Time'; Since = $folder; ErrorAction = 'SilentlyContinue' }
        Import-DiscreteSample $logs/*.csv Total, 'Failed = Status -ge 500' @read |
            Invoke-ConvolutionCheck $folder @More -ErrorAction SilentlyContinue 6> $null
    }
}

Describe 'A check' -Tag OneHost {
    BeforeEach {
        $folder, $logs = (Join-Path $TestDrive (New-Guid)), (New-Item (Join-Path $TestDrive (New-Guid)) -ItemType Directory)
    }

    It 'reports every planted slowdown, whatever else happens (seed <_>)' -ForEach (1..12) {
        $random, $reported, $events = [random]::new($_), @(), @()
        $slowWeek = @{ a = $random.Next(1, 5); b = $random.Next(1, 5); c = -1 }
        foreach ($week in 0..6) {
            foreach ($name in 'a', 'b', 'c') { Write-Week $name $week ($slowWeek[$name] -eq $week ? { 3 } : { 1 }) }
            $events += $week -in 0, 6 ? 'run' : ('run', 'kill', 'late', 'cut', 'typo', 'accept', 'no status')[$random.Next(7)]
            $file, $state = "$logs/$(('a', 'b')[$random.Next(2)])-$week.csv", "$folder/baseline.jsonl.gz"
            $whole, $before = (Get-Content $file), ($week ? [IO.File]::ReadAllBytes($state) : $null)
            $check = switch ($events[-1]) {
                run { Invoke-Check }

                # A kill just before the last step: every other file is new, and nobody has seen the result.
                kill { $null = Invoke-Check; [IO.File]::WriteAllBytes($state, $before) }
                late { Remove-Item $file; Invoke-Check }
                cut { Set-Content $file $whole[0..$random.Next(1, 200)]; Invoke-Check }
                typo { $null = Invoke-Check @{ Stage = 'Dsn' } }
                accept { $null = @() | Invoke-ConvolutionCheck $folder -Accept * -ErrorAction SilentlyContinue 6> $null }
                'no status' {
                    Remove-Item $folder/status.json -ErrorAction Ignore
                    $null = New-Item $folder/status.json -ItemType Directory
                    $null = Invoke-Check
                    Remove-Item $folder/status.json
                }
            }
            Set-Content $file $whole
            $reported += @($check.Groups | Where-Object Status -EQ Slower | ForEach-Object Group)
            if ($week) { @($check.Groups.Status) | Should -Not -Contain Learning -Because "$events" }
        }
        $reported | Sort-Object -Unique | Should -Be a, b -Because "of $events, with slow weeks $($slowWeek.a) and $($slowWeek.b)"
    }

    It 'leaves out a row whose clock is six days ahead, and says so' {
        Write-Week a 0
        $null = Invoke-Check
        Write-Week a 1
        Add-Content $logs/a-1.csv "$(1772409600 + 86400 * 20),a,50,200"
        (Invoke-Check).Groups.Finding | Should -BeLike '*clock*'
        Write-Week a 2 { $args[0] -lt 5 ? 3 : 1 }
        (Invoke-Check).Groups.Status | Should -Be Slower
    }

    It 'accepts the level since a step in mid-week' {
        $statuses = foreach ($week in 0..3) {
            Write-Week a $week { 7 * $week + $args[0] -ge 10.5 ? 3 : 1 }
            (Invoke-Check).Groups.Status
            if ($week -eq 1) { $null = Invoke-ConvolutionCheck $folder -Accept a 6> $null }
        }
        $statuses | Should -Be Learning, Slower, Learning, Ok
    }

    It 'makes no baseline in passing with -RequireBaseline, nor after its files were lost' {
        Write-Week a 0
        (Invoke-Check @{ RequireBaseline = $true }).ExitCode | Should -Be 2
        (Invoke-Check).ExitCode | Should -Be 0
        Remove-Item $folder/baseline.jsonl.gz, $folder/history.jsonl
        Write-Week a 1
        "$((Invoke-Check).NotTested)" | Should -BeLike '*The file is gone*'
    }

    It 'names a damaged <_>, and still judges' -ForEach 'history.jsonl', 'pending.jsonl.gz' {
        0, 1 | ForEach-Object { Write-Week a $_ { 1 + 2 * $_ }; $null = Invoke-Check }
        Set-Content $folder/$_ '{"Group":7,'
        Write-Week a 2 { 3 }
        (Invoke-Check @{ WarningVariable = 'script:warned' }).ExitCode | Should -Be 1
        "$warned" | Should -BeLike "*$_*damaged*"
    }

    It 'remembers, and so finds a slight slowdown that lasts' {
        $statuses = 0..4 | ForEach-Object { Write-Week a $_ ($_ ? { 1.2 } : { 1 }); (Invoke-Check).Groups.Status }
        $statuses[-1] | Should -Be Slower
    }

    It 'calls a host Failing whose errors rose, and not one that has a burst every week' {
        $checks = foreach ($week in 0..3) {
            Write-Week a $week -Rows 2000 -Burst ($week -eq 3 ? (3, 4) : (0, 0))
            Write-Week b $week -Rows 2000 -Burst (1.3 * $week + 1), 0.1
            Invoke-Check @{ Failure = 'Failed' }
        }
        $checks.ExitCode | Should -Be 0, 0, 0, 1
        $checks[3].Groups | ForEach-Object { "$($_.Group) $($_.Status) $($_.Since.Day)".Trim() } | Should -Be 'a Failing 26', 'b Ok'
    }

    It 'adds Markdown to a GitHub job''s summary' {
        Write-Week a 0
        $earlier, $env:GITHUB_STEP_SUMMARY = $env:GITHUB_STEP_SUMMARY, (Join-Path $logs step_summary_1)
        try {
            Set-Content $env:GITHUB_STEP_SUMMARY 'Built.'
            Invoke-Check | Export-ConvolutionReport $env:GITHUB_STEP_SUMMARY
        }
        finally { $env:GITHUB_STEP_SUMMARY = $earlier }
        Get-Content $logs/step_summary_1 -Raw | Should -BeLike 'Built.*# *| ``a`` | Learning |*'
    }
}
