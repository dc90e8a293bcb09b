# Logs that a collector has split or folded, tables that a shell has underlined, and other inputs that are easy to
# misread.
BeforeAll {
    . $PSScriptRoot/Common.ps1
    Push-Location -LiteralPath $root/tests/data/inputs

    # The tally and the warnings, for arguments as a user types them.
    function Get-Reading([string] $Arguments) {
        $samples = & ([scriptblock]::Create("Import-DiscreteSample $Arguments -ErrorAction Stop -WarningVariable script:warned"))
        (@(($samples | Format-Tally) -join '; ') + $warned) -join ' | '
    }

    function New-Log([string[]] $Lines) {
        [IO.File]::WriteAllLines(($path = Join-Path $TestDrive "$(New-Guid).log"), $Lines)
        $path
    }

    function Get-FirstTime([object] $Sample) {
        [datetimeoffset]::FromUnixTimeMilliseconds(($Sample.BlockCounts -split '[ ;]')[1]).UtcDateTime.ToString('HH:mm:ss.fff')
    }
}
AfterAll { Pop-Location }

Describe 'A file that is easy to misread' {
    It '<_>' -ForEach @(
        'cri-partial-logfmt.log duration = duration 1000:2 1234:1'
        'cri-partial-json.log duration = duration 1000:3 1234:1'
        'docker-json.log log.duration = log.duration 1000:3 1234:1'
        'repeated.log duration = duration 5:41 500:2'
        'ping.txt time = time 0:4 2:1 3:1 4:1 9:1 | *did not fit*'
        'bench-table.txt Total = Total 38:1 41:1 44:1 77:1 | *3 rows*summary*'
        'traefik-backslash.log duration = duration 3:1 4:1 5:1'
        'traefik.log duration, field13 = duration 0:1 2:1 7:1 31:1 1200:1; field13 0:1 2:1 7:1 31:1 1200:1'
        'hap-logasap.log Ta = Ta 24:1 25:1 26:1 | *lower bounds*logasap*'
        'hap-logasap.log Tr = Tr 21:1 22:1 23:1'
        'istio-1.7.log duration = duration 25:1 26:1 27:1'
        '5424-bom-json.log duration = duration 10:1 11:1 12:1'
        '5424-bom-logfmt.log duration = duration 10:1 11:1 12:1'
        'sqlcmd.txt duration_ms, cpu_ms -TimeProperty start_time = duration_ms 10:1 20:1 60:1; cpu_ms 1:1 3:1 missing 1'
        'cp437.zip Ms -GroupBy SourceFile = müller.csv/Ms 1:1 2:1 3:1; möller.csv/Ms *:1'
        'xl.zip Ms = Ms 1:2 2:2 3:2'
        'span.zip Ms = Ms 1:1 2:1 3:1'
        'ditto.zip Ms = Ms 1:1 2:1 3:1'
    ) {
        $arguments, $expected = $_ -split ' = '
        Get-Reading $arguments | Should -BeLike $expected
    }

    It 'calls a zip that is cut short that' {
        Assert-Error MalformedFile { Import-DiscreteSample cut.zip Ms } '*zip*cut short*'
    }

    It 'refuses a line with more fields than the limit' {
        $line = (1..16500 | ForEach-Object { "k$_=1" }) -join ' '
        Assert-Error TooManyVariables { Import-DiscreteSample (New-Log $line, $line) k16450 } '*16,384*line 1*'
    }

    It 'shows a pattern that works for Go''s benchmarks' {
        $message = try { Import-DiscreteSample gobench.txt -ErrorAction Stop } catch { "$_" }
        $sample = Import-DiscreteSample gobench.txt -Pattern ([regex]::Match($message, "-Pattern '(.*?)' reads").Groups[1].Value)
        "$($sample.Size) $($sample.Values[0])" | Should -Be '6 799.9'
    }

    It 'completes the columns of a file with brackets in its name' {
        Set-Content -LiteralPath "$TestDrive/w[1].csv" 'Alpha,Beta', '1,2'
        $line = "Import-DiscreteSample -LiteralPath '$TestDrive/w[1].csv' -Property "
        (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText | Should -Be Alpha, Beta
    }
}

Describe 'A line that was split' {
    BeforeAll { $at = '2026-03-14T09:00:00.1Z' }

    It 'is joined wherever the chunks are cut, with the other stream in between' {
        $lines = foreach ($i in 1..9000) {
            "$at stdout P a=1 q=$('x' * ($i % 97)) ms=1"
            "$at stderr F a=1 ms=7"
            "$at stdout P 2"
            "$at stdout F 3 b=1"
        }
        Get-Reading "$(New-Log $lines) ms" | Should -Be 'ms 7:9000 123:9000'
    }

    It 'is left out with a warning where its end is missing' {
        Get-Reading "$(New-Log "$at stdout F a=1 ms=7", "$at stdout F a=1 ms=7", "$at stdout P a=1 ms=12") ms" |
            Should -BeLike 'ms 7:2 | *line 3, is unfinished*'
    }

    It 'stays within the limit on a line, from <Name>' -ForEach @(
        @{
            Name = 'Kubernetes'
            Whole = '2026-03-14T09:00:00Z stdout F a=1 ms=7'
            Part = '2026-03-14T09:00:00Z stdout P TEXT'
            Column = 'ms'
        }
        @{
            Name = 'Docker'
            Whole = '{"log":"a=1 ms=7\n","stream":"stdout"}'
            Part = '{"log":"TEXT","stream":"stdout"}'
            Column = 'log.ms'
        }
    ) {
        $path = New-Log (@($Whole) + @($Part.Replace('TEXT', 'x' * 16384)) * 1100)
        Assert-Error LineTooLong { Import-DiscreteSample $path $Column } '*Line 2 *'
    }
}

Describe 'Lines that were folded' {
    It 'count in full, in the form of <Name>' -ForEach @(
        @{ Name = 'BSD'; Message = 'a=1 ms=1234'; Folded = 'last message repeated 3 times' }
        @{
            Name = 'rsyslog, with JSON'
            Message = '{"ms":1234}'
            Folded = 'app: message repeated 3 times: [ {"ms":1234}]'
        }
        @{
            Name = 'rsyslog, cut off'
            Message = "q=$('x' * 791) ms=1234"
            Folded = "app: message repeated 3 times: [ q=$('x' * 791) ms=12]"
        }
    ) {
        Get-Reading "$(New-Log "Mar 14 09:00:00 h app: $Message", "Mar 14 09:00:01 h $Folded") ms" |
            Should -Be 'ms 1234:4'
    }
}

Describe 'An underlined table' {
    It 'from Format-Table keeps its spaces and its blanks' {
        $rows = @{ Site = 'New York'; Ms = 5; Note = 'a b' }, @{ Site = 'Rome'; Note = 'c' },
            @{ Site = 'Rome'; Ms = 123456; Note = '' }
        $text = $rows | ForEach-Object { [pscustomobject] $_ } | Format-Table Site, Ms, Note | Out-String
        Get-Reading "$(New-Log ($text -replace '\e\[[\d;]*m')) Ms -GroupBy Site" |
            Should -Be 'New York/Ms 5:1; Rome/Ms 123456:1 missing 1'
    }
}

Describe 'A time' {
    It 'in <File> is <Time> UTC' -ForEach @(
        @{
            File = 'serilog.log'
            Time = '03:30:00.123'
            More = @{ Property = 'duration'; TimeProperty = 'prefix_time' }
            Warnings = 0
        }
        @{ File = 'date-London.csv'; Time = '09:00:00.000'; More = @{ TimeProperty = 'Time' }; Warnings = 1 }
        @{ File = 'date-Chicago-winter.csv'; Time = '09:00:00.000'; More = @{ TimeProperty = 'Time' }; Warnings = 1 }
        @{ File = 'date-Manila.csv'; Time = '01:00:00.000'; More = @{ TimeProperty = 'Time' }; Warnings = 1 }
        @{
            File = 'date-Manila.csv'
            Time = '09:00:00.000'
            More = @{ TimeProperty = 'Time'; TimeZone = '+08:00' }
            Warnings = 0
        }
    ) {
        Get-FirstTime (Import-DiscreteSample $File @More -WarningVariable given) | Should -Be $Time
        @($given -like '*-TimeZone*').Count | Should -Be $Warnings
    }

    It '<Text> is <Time> UTC in Chicago' -ForEach @(
        @{ Text = '2026-01-13 03:00:00'; Time = '09:00:00.000' }
        @{ Text = '2026-07-13 03:00:00'; Time = '08:00:00.000' }
        @{ Text = '2026-07-13T03:00:00Z'; Time = '03:00:00.000' }
        @{ Text = '2026-11-01 01:30:00 CDT'; Time = '06:30:00.000' }
    ) {
        Get-FirstTime (@{ T = $Text; A = 1 } | ConvertTo-DiscreteSample -TimeProperty T -TimeZone $chicago) |
            Should -Be $Time
    }

    It 'in a zone that is not known asks for -TimeZone' {
        Assert-Error AmbiguousTime {
            @{ T = 'Mon Jul 13 17:00:00 WITA 2026'; A = 1 } | ConvertTo-DiscreteSample -TimeProperty T
        } '*-TimeZone*'
    }
}

Describe 'Nested data' {
    It 'from XML are rows' {
        (Select-Xml //testcase junit.xml | ConvertTo-DiscreteSample -Property time).Mean | Should -Be 0.3
        $sample = ([xml] (Get-Content run.trx)).TestRun.Results.UnitTestResult |
            ConvertTo-DiscreteSample -Property duration
        "$($sample.Size) $($sample.Mean) $($sample.Unit)" | Should -Be '6 300 ms'
    }

    It 'are picked from pairs by their key, from a file and from a pipeline' {
        $spans, $service = 'resourceSpans.scopeSpans.spans', 'resourceSpans.resource.attributes.service.name'
        $read = @{ Property = "Ns = $spans.endTimeUnixNano - $spans.startTimeUnixNano" }
        $file = Import-DiscreteSample otlp.json @read -GroupBy service.name
        $file.Group | Should -Be shop, cart
        Get-Content otlp.json | ConvertFrom-Json | ConvertTo-DiscreteSample @read -GroupBy $service | Format-Tally |
            Should -Be ($file | Format-Tally)
        $routes = Import-DiscreteSample otlp.json @read -GroupBy "$spans.attributes.http.route"
        "$($routes.Group) $($routes.Size)" | Should -Be "/a $($file[0].Size + $file[1].Size)"
    }
}
