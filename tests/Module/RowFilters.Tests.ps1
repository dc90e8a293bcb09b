BeforeAll {
    . $PSScriptRoot/Common.ps1
    $path = "$TestDrive/rows.csv"
    Set-Content $path @(
        'time,status,path,ms'
        '2026-03-01T10:00:00Z,200,/health,1'
        '2026-03-02T10:00:00Z,200,/shop,20'
        '2026-03-03T10:00:00Z,503,/shop,300'
        "$([datetime]::UtcNow.AddDays(-2).ToString('s'))Z,404,/cart,4000"
    )
}

Describe '-Where' {
    It 'keeps <Values> for <Where>, from a file and from a pipeline' -ForEach @(
        @{ Where = 'status -lt 500', 'path -notlike /health*'; Values = 20, 4000 }
        @{ Where = 'status -in 404, 503'; Values = 300, 4000 }
        @{ Where = "path -match '^/(s|c)'", 'ms -le 300'; Values = 20, 300 }
        @{ Where = 'path -ne ''$(throw)'''; Values = 1, 20, 300, 4000 }
    ) {
        $file = Import-DiscreteSample $path ms -Where $Where
        $piped = Import-Csv $path | ConvertTo-DiscreteSample -Property ms -Where $Where
        "$($file.Values) | $($piped.Values) | $($file.Missing)" | Should -Be "$Values | $Values | 0"
    }

    It 'does not guess the decimal mark of <_>' -ForEach '1.400', '1,400' {
        Set-Content $TestDrive/marks.csv 'dns;total', '1;12', "2;$_", '3;15'
        $read = @{ Path = "$TestDrive/marks.csv"; Property = 'dns'; Where = 'total -gt 12' }
        Assert-Error AmbiguousNumber { Import-DiscreteSample @read } "*'total -gt 12'*-Culture*"
        (Import-DiscreteSample @read -Culture ($_ -eq '1.400' ? 'de-DE' : 'en-US')).Values | Should -Be 2, 3
    }

    It 'takes a point for the decimal mark where nothing suggests otherwise' {
        Set-Content $TestDrive/marks.csv 'dns,total', '1,0.120', '2,1.400', '3,15.000'
        (Import-DiscreteSample $TestDrive/marks.csv dns -Where 'total -lt 12').Values | Should -Be 1, 2
    }

    It 'refuses <Where>' -ForEach @(
        @{ Where = 'state -eq 1'; Id = 'MissingProperty'; Words = 'state' }
        @{ Where = 'status < 500'; Id = 'InvalidParameter'; Words = 'status -lt 500' }
        @{ Where = 'status -gt 900'; Id = 'NoData'; Words = '-Where' }
    ) { Assert-Error $Id { Import-DiscreteSample $path ms -Where $Where } "*$Words*" }
}

Describe '-Since and -Until' {
    It 'take dates, and 7d without quotes for seven days' {
        (Import-DiscreteSample $path ms -TimeProperty time -Since 2026-03-02 -Until 2026-03-04).Values |
            Should -Be 20, 300
        (Import-DiscreteSample $path ms -TimeProperty time -Since 7d).Values | Should -Be 4000
        Assert-Error InvalidParameter { Import-DiscreteSample $path ms -Since 7d } '*-TimeProperty*'
    }
}

Describe 'A unit' {
    It 'comes from the format, survives storage, and is converted' {
        $seconds = Import-DiscreteSample $root/examples/formats/nginx.log rt
        ($seconds | ConvertTo-Json | ConvertFrom-Json | ConvertTo-DiscreteSample).Unit | Should -Be s
        $milliseconds = Import-DiscreteSample $root/examples/formats/iis.log time-taken
        $result = Test-ConvolutionEquality -Sample $seconds -ReferenceSample $milliseconds
        "$($result.Unit) $([math]::Round($result.MeanDifference, 6))" | Should -Be 'ms 0'
    }
}
