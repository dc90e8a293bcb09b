BeforeAll {
    . $PSScriptRoot/Common.ps1
    Push-Location -LiteralPath $root/tests/data/inputs

    # The size, the missing and the mean of each sample, for arguments as a user types them.
    function Get-Summary([string] $Arguments) {
        $samples = & ([scriptblock]::Create("Import-DiscreteSample $Arguments -ErrorAction Stop -WarningVariable script:warned"))
        $samples.ForEach({ "$($_.Size) $($_.Missing) $([math]::Round($_.Mean, 5))" }) -join '; '
    }

    function New-Log([string[]] $Lines, [string] $End = "`n") {
        [IO.File]::WriteAllText(($path = Join-Path $TestDrive "$(New-Guid).log"), ($Lines -join "`n") + $End)
        $path
    }

    function Get-Fault([scriptblock] $Script) {
        try { $ErrorActionPreference = 'Stop'; $null = & $Script } catch { return $_ }
        throw 'There was no error.'
    }
}
AfterAll { Pop-Location }

Describe 'A file that is easy to misread' {
    It '<_>' -ForEach @(
        'nginx-retry-keyed.log urt | 4 0 0.273'
        'nginx-retry-quoted.log urt | 4 0 0.273'
        'nginx-redirect.log urt | 20 0 0.05195'
        'ingress-retry.log field16 | 20 0 0.05195'
        'runs-with-average.csv Total | 20 0 57 | *3 rows*summary*'
        'page.har log.entries.timings.dns, log.entries.time -ZeroValue -1 | 100 0 0.74; 100 0 13.52'
        'unfinished-access.log field10 | 1 0 1200 | *line 2, is unfinished*'
        'traces.json db -NameProperty data.spans.operationName -ValueProperty data.spans.duration | 20 0 5850'
        "uncalculated-total.xlsx | 6 0 1.5; 6 0 1 | *'Total' was left out*"
        'haproxy.log Tc, Tr, Ta | 20 0 5.85; 18 2 53.88889; 20 0 57'
        'haproxy.log TR | 18 2 53.88889 | *is called Tq*'
        'alb.log target_processing_time | 20 0 0.05115'
        'envoy.log duration | 20 0 57'
        'router-logfmt.log connect, service | 20 0 5.85; 20 0 51.15'
        'vhost.log rt | 20 0 0.057'
        'cri-json.log duration | 20 0 57'
        'docker-json-file.log log.duration | 20 0 57'
        'container-stdout.log rt | 20 0 0.057 | *2 lines did not fit*line 8*upstream is slow*'
        'traefik-dash-status.log field13 | 20 0 57'
        'nginx-user-space.log rt | 2 0 0'
        'exchange-proxy.log TotalRequestTime -TimeProperty DateTime | 20 0 57'
        "kibana.csv took -TimeProperty '@timestamp' | 20 0 57"
        'grafana.csv p95 | 4 0 30000'
        'logs.zip Total | 20 0 57'
        'logparser.txt time-taken | 20 0 57 | *Statistics:*'
        'fields-comment.csv | 2 0 2; 2 0 3'
        'quotes-near.csv V | 2 0 1.5'
        'unfinished-quoted.csv V | 2 1 1.5 | *short of fields*'
        'w3c-commas.log total-bytes | 2 0 576'
        'padded.csv.gz | 2 0 1.5'
        'bom-joined.csv V | 2 0 2.5'
        "perfmon-culture.csv '*Queue Length' -TimeProperty '(PDH*' -Culture de-DE | 2 0 1.5"
    ) {
        $arguments, $expected, $warning = $_ -split ' \| '
        Get-Summary $arguments | Should -Be $expected
        "$warned" | Should -BeLike ($warning ?? '')
        @($warned).Count | Should -BeLessOrEqual 1
    }

    It '<_>' -ForEach @(
        'iis-quote.log sc-status, time-taken | sc-status 200:2 404:2; time-taken 12:1 13:1 14:1 15:1'
        'culture-comma.csv Wait -TimeProperty Time -Culture en-GB | Wait * 1.125:1*'
        'nginx-retry-keyed.log urt | urt * 1.027:1'
        'timeout.csv Wait -MissingValue 30s | Wait * missing 1'
        'timeout.csv Wait -RoundTo 1s | Wait 0:* 30000:1'
    ) {
        $arguments, $expected = $_ -split ' \| '
        (& ([scriptblock]::Create("Import-DiscreteSample $arguments")) | Format-Tally) -join '; ' |
            Should -BeLike $expected
    }

    It 'takes the bare duration <_> as if quoted' -ForEach '100us', '10ms', '1s' {
        & ([scriptblock]::Create("Import-DiscreteSample micro.csv Wait -RoundTo $_")) | Format-Tally |
            Should -Be (Import-DiscreteSample micro.csv Wait -RoundTo "$_" | Format-Tally)
    }

    It 'puts the rows of <File> in <Groups>' -ForEach @(
        @{ File = 'joined-zone.csv'; Period = 'Hour'; Groups = '2026-03-01T18*2026-03-01T19' }
        @{ File = 'compact-fraction.csv'; Period = 'Day'; Groups = '2026-03-*' }
    ) {
        $time = (Get-Content $File -First 1).Split(',')[0]
        "$((Import-DiscreteSample $File Wait -TimeProperty $time -Period $Period).Group)" | Should -BeLike $Groups
    }

    It 'warns of -1 among times, and not of real negative values' {
        $null = Get-Summary 'balancer-export.csv target_processing_time'
        "$warned" | Should -BeLike '*-MissingValue*-ZeroValue*'
        $null = Get-Summary "'$(New-Log ('Drift', -1, -2 + 0..40))'"
        $warned | Should -BeNullOrEmpty
    }

    It 'quotes a field as it is written' {
        Assert-Error AmbiguousNumber { Import-DiscreteSample duration-message.csv V } "*'1.234s'*"
    }

    It 'finds a property that a late row has from its type' {
        Update-TypeData -TypeName LateRow -MemberType ScriptProperty -MemberName C -Value { 3 } -Force
        $rows = 1..300 | ForEach-Object {
            $_ -le 200 ? [pscustomobject] @{ A = 1 } : [pscustomobject] @{ PSTypeName = 'LateRow'; A = 1 }
        }
        $rows | ConvertTo-DiscreteSample | Format-Tally | Should -Be 'A 1:300', 'C 3:100 missing 200'
    }
}

Describe 'A line log' {
    It 'is read behind the prefix <_>' -ForEach @(
        'Mar  2 10:00:00 lb-1 app[12]: '
        '2026-03-02T10:00:00.123456789Z stdout F '
        '<134>1 2026-03-02T10:00:00Z lb-1 app 12 - - '
        'web-1  | '
        '[pod/web-1/app] '
    ) {
        $prefix = $_
        foreach ($case in 'alb.log target_processing_time', 'envoy.log duration', 'nginx-redirect.log urt',
            'dash.jsonl up') {
            $file, $column = $case.Split()
            Get-Summary "'$(New-Log (Get-Content $file).ForEach({ $prefix + $_ }))' $column" |
                Should -Be (Get-Summary $case)
        }
    }

    It 'has the same missing values and zeros inside JSON, with <_>' -ForEach '-MissingValue none', '-ZeroValue -1' {
        $log = New-Log (Get-Content haproxy.log).ForEach({ @{ log = $_ } | ConvertTo-Json -Compress })
        Get-Summary "'$log' log.Tr $_" | Should -Be ($_ -like '-Zero*' ? '20 0 48.5' : '18 2 53.88889')
    }

    It 'gives the date of its prefix as a column' {
        (Import-DiscreteSample cri-json.log duration -TimeProperty prefix_time -Period Day).Group |
            Should -BeLike '2026-03-??'
    }

    It 'loses only the odd lines of <_>' -ForEach 'haproxy.log Ta', 'envoy.log duration', 'router-logfmt.log service',
        'cri-json.log duration', 'vhost.log rt' {
        $file, $column = $_.Split()
        $lines = Get-Content $file
        $log = New-Log (@('Starting up, please wait') + $lines[0..9] + 'panic: it broke' + $lines[10..19] +
            $lines[0].Substring(0, 60)) -End ''
        Get-Summary "'$log' $column" | Should -Be (Get-Summary $_)
        "$warned" | Should -BeLike '*did not fit*Starting up*'
    }

    It 'is refused where most lines are foreign' {
        Assert-Error MalformedFile {
            Import-DiscreteSample (New-Log ((Get-Content envoy.log) + @('some other text') * 50)) duration
        }
    }

    It 'of a real HAProxy has the timers that a split by hand finds' {
        $path = "$root/tests/data/stack/haproxy-1.log.gz"
        $stream = [IO.Compression.GZipStream]::new([IO.File]::OpenRead($path), [IO.Compression.CompressionMode]::Decompress)
        $reader = [IO.StreamReader]::new($stream)
        $totals = [regex]::Matches($reader.ReadToEnd(), ' \S+/\S+/\S+/\S+/(\d+) \d{3} ').ForEach({ [int] $_.Groups[1].Value })
        $reader.Dispose()
        Import-DiscreteSample $path Ta | Format-Tally |
            Should -Be ($totals | ConvertTo-DiscreteSample -Name Ta | Format-Tally)
    }
}

Describe 'A JSON array of arrays' {
    It 'gives the records of each, as Zipkin lists its traces' {
        Get-Summary "'$(New-Log '[[{"duration": 1}, {"duration": 2}], [],', '[[{"duration": 6}]]]')' duration" |
            Should -Be '3 0 3'
    }

    It 'is refused where its rows have no names' {
        Set-Content ($path = "$TestDrive/rows.json") '[[1, 2], [3, 4]]'
        Assert-Error MalformedFile { Import-DiscreteSample $path } '*without names*'
    }
}

Describe 'The remedy in an error' {
    It 'names a pattern that reads the layout <_>' -ForEach 'finished in {0} ms', 'took: {0} ms on disk 7' {
        $layout = $_
        $log = New-Log (1..5).ForEach({ "Mar 02 job $_ $($layout -f ($_ * 2))" })
        (Get-Fault { Import-DiscreteSample $log Took }) -match "-Pattern '.*?'" | Should -BeTrue
        Get-Summary "'$log' Took $($Matches[0])" | Should -Be '5 0 6'
    }

    It 'names a column that reads <_>' -ForEach 'traces.json', 'page.har' {
        (Get-Fault { Import-DiscreteSample $_ }) -match '-Property [\w.]*\w' | Should -BeTrue
        Get-Summary "$_ $($Matches[0])" | Should -Match '^(40|100) 0 '
    }

    It 'lists the names that would work for a wrong one' {
        Assert-Error MissingProperty { Import-DiscreteSample page.har log.entries.dns } '*log.entries.timings.dns*'
    }

    It 'is -Header for a table without one' {
        Assert-Error MalformedFile { Import-DiscreteSample fio_clat.1.log } '*no header*-Header*'
        (Import-DiscreteSample fio_clat.1.log Latency -Header Time, Latency).Size |
            Should -Be (Get-Content fio_clat.1.log).Count
    }

    It 'is -Property for piped files' {
        Get-Fault { Get-Item envoy.log | Import-DiscreteSample duration, bytes_sent } | Should -BeLike '*-Property*'
        (Get-Item envoy.log | Import-DiscreteSample -Property duration, bytes_sent).Size | Should -Be 20, 20
    }

    It 'is a simpler pattern for one that runs too long' {
        Assert-Error PatternTooSlow {
            Import-DiscreteSample (New-Log ('1' * 60 + 'x')) -Pattern '^(?<A>(\d+,?)+)\k<A>$'
        }
    }
}

Describe 'A computed column' {
    BeforeAll { $log = New-Log 'Dns,Connect,Total,time-taken,A=B', '1,2,10,0.5,7', '2,,12,0.25,8' }

    It '<Column> is <Expected> in a file and in piped rows' -ForEach @(
        @{ Column = 'Rest = Total - Dns - Connect'; Expected = 'Rest 7:1 missing 1' }
        @{ Column = 'Total = 1000*Total'; Expected = 'Total 10000:1 12000:1' }
        @{ Column = 'Wait = time-taken'; Expected = 'Wait 0.25:1 0.5:1' }
        @{ Column = 'Net = 0.5*Total - [time-taken]'; Expected = 'Net 4.5:1 5.75:1' }
        @{ Column = 'A=B'; Expected = 'A=B 7:1 8:1' }
    ) {
        Import-DiscreteSample $log $Column | Format-Tally | Should -Be $Expected
        Import-Csv $log | ConvertTo-DiscreteSample -Property $Column | Format-Tally | Should -Be $Expected
    }

    It 'names the part that is absent' {
        Assert-Error MissingProperty { Import-DiscreteSample $log 'Rest = Total - Tls' } "*'Tls'*"
    }

    It 'says what to write in place of <_>' -ForEach 'Total/1000', 'abs(Total)' {
        Assert-Error MissingProperty { Import-DiscreteSample $log "X = $_" } '*multiples of columns, as in 0.001*'
    }

    It 'subtracts nanosecond times exactly, in a document and in piped objects' {
        $spans = '{"name":"db","start":"1772445600000000001","end":"1772445600000000124"}'
        $trace = New-Log "{`"resources`":[{`"host`":`"a`",`"scopes`":[{`"spans`":[$spans,$spans]}]}]}"
        $options = @{
            Property = 'Ns = resources.scopes.spans.end - resources.scopes.spans.start'
            GroupBy = 'resources.host'
        }
        Import-DiscreteSample $trace @options | Format-Tally | Should -Be 'a/Ns 123:2'
        Get-Content $trace | ConvertFrom-Json | ConvertTo-DiscreteSample @options | Format-Tally |
            Should -Be 'a/Ns 123:2'
    }
}

Describe 'Tab' {
    It 'completes <Line>' -ForEach @(
        @{ Line = 'Import-DiscreteSample haproxy.log -Property Ta'; Expected = 'Ta' }
        @{ Line = 'Import-DiscreteSample -Path ./haproxy.log Tc, termi'; Expected = 'termination_state' }
        @{ Line = 'Import-DiscreteSample envoy.lo* -TimeProperty st'; Expected = 'start_time' }
        @{ Line = 'Import-DiscreteSample kibana.csv -GroupBy ''@t'; Expected = "'@timestamp'" }
        @{ Line = 'Import-DiscreteSample traces.json -ValueProperty data.spans.d'; Expected = 'data.spans.duration' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Expected
    }
}
