BeforeAll {
    . $PSScriptRoot/Common.ps1
    Push-Location -LiteralPath $root/tests/data/inputs
}
AfterAll { Pop-Location }

Describe '-Where' {
    # Each value of ms is a power of two, so the values say which rows were kept.
    It 'keeps <_>' -ForEach @(
        "4 8 | where.csv ms -Where ""host -ne 'a'"", ""host -ne 'b'"""
        "1 2 | where.csv ms -Where 'status -notin 500..599'"
        "8 | where.csv ms -Where 'bytes -gt 1MB'"
        '2 8 | where.csv ms -Where ''ok -ne $True'''
        '2 8 | where.csv ms -Where ''note -ne $Null'''
        "1 4 | where.csv ms -Where ""version -in '1.1', '1.2'"""
        "4 8 | where.csv ms -Where 'path -notlike /health*, /ping*'"
        "4 8 | dates-us.csv ms -Where 'time -ge 3/15/2026' -Culture en-US"
        '4 8 | dates-us.csv ms -Where "time -ge $([datetime]::new(2026, 3, 15))" -Culture en-US'
        "4 8 | dates-gb.csv ms -Where 'time -ge 2026-03-01' -Culture en-GB"
        '2 | dates-offset.csv ms -Where ''time -ge 2026-03-09'' -TimeZone $chicago'
        "1 2 4 | clock.log time-taken -Where 'time -lt 2026-03-09'"
    ) {
        $values, $arguments = $_ -split ' \| '
        "$((Import-Typed $arguments).Values)" | Should -Be $values
    }

    It 'ignores the spaces around a field' {
        (Import-DiscreteSample spaced.csv Ms -Where 'Path -notlike /health*').Size | Should -Be 5
    }

    It 'refuses, and says <_>' -ForEach @(
        "as a list | where.csv ms -Where ""host -ne 'a' -and host -ne 'b'"""
        '-in 200, 304 | where.csv ms -Where ''status -eq 200 -or status -eq 500'''
        "500..599 | where.csv ms -Where 'status -notin 500-599'"
        "500..599 | where.csv ms -Where 'status -ne 5xx'"
        "500..599 | where.csv ms -Where 'status -ne 5*'"
        'double quotes | where.csv ms -Where ''status -ge $limit'''
        'double quotes | where.csv ms -Where ''path -ne $(throw)'''
        "nor a date | dates-us.csv ms -Where 'time -lt 2026-13-45'"
        '-Since | dates-us.csv ms -Since 3/Mrz/2026 -TimeProperty time'
    ) {
        $words, $arguments = $_ -split ' \| '
        Assert-Error InvalidParameter { Import-Typed $arguments } "*$words*"
    }

    It 'keeps the rows that PowerShell keeps, or refuses, on random conditions' {
        $random = [random]::new(1)
        function Get-One([object[]] $Items) { $Items[$random.Next($Items.Count)] }
        $rows = foreach ($id in 1..24) {
            [pscustomobject] @{
                Id   = $id
                Size = [double] (Get-One 0, 1, 200, 404, 500, 599, 1024, 2.5, 3000000, -4)
                Path = Get-One '/a', '/A', '/health', '/health/x', 'b c', "it's", '1.10', '1.1', 'a,b'
                Ok   = Get-One $true, $false
            }
        }
        $rows | Export-Csv $TestDrive/rows.csv
        $values = @{
            Size = '500', '2.5', '1KB', '1mb', '0x194', '1e3', '-4', '500..599', '(1..2)', '200, 404', '@(0, 1)', '(1 + 1)'
            Path = "'/a'", '"/A"', "'b c'", "'it''s'", "'1.1'", "'/h*'", "'?a'", "'^/[ab]'", "'a,b'", "'/a', 'b c'", "''"
            Ok   = '$true', '$False'
        }
        $order = 'eq', 'ne', 'gt', 'ge', 'lt', 'le', 'in', 'notin'
        $operators = @{
            Size = $order
            Path = $order + 'like', 'notlike', 'match', 'notmatch', 'ceq', 'cne', 'clike', 'cnotmatch', 'cin', 'ieq'
            Ok   = 'eq', 'ne'
        }
        $compared = foreach ($turn in 1..300) {
            $column = Get-One Size, Size, Path, Path, Path, Ok
            $operator, $value = (Get-One $operators[$column]), (Get-One $values[$column])

            # A list of patterns means any of them here, where PowerShell would join it into one text.
            if ($operator -like '*like' -and $value -like "*', *") { continue }
            $condition = "$column -$operator $value"
            $kept = try { (Import-DiscreteSample $TestDrive/rows.csv Id -Where $condition -ErrorAction Stop).Values }
            catch { if ($_.FullyQualifiedErrorId -notlike 'NoData,*') { continue } }
            $expected = $rows.Where([scriptblock]::Create("`$_.$condition")).Id
            "$kept" -eq "$expected" ? 'same' : "$condition keeps $kept, not $expected"
        }
        $compared -ne 'same' -join "`n" | Should -BeNullOrEmpty
        $compared.Count | Should -BeGreaterThan 200
    }

    It 'stops a slow pattern at Ctrl+C' {
        Set-Content $TestDrive/slow.csv (@('Text,Ms') + (1..5000 | ForEach-Object { "$('a' * 19)!$_,1" }))
        $import = "Import-DiscreteSample '$TestDrive/slow.csv' Ms -Where 'Text -match ^(a+)+$'"
        $shell = [powershell]::Create().AddScript("Import-Module '$root/ConvStat.psd1'; $import")
        $shell.BeginInvoke().AsyncWaitHandle.WaitOne(1000) | Should -BeFalse
        $shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(30000) | Should -BeTrue
    }
}

Describe 'A condition as a column' {
    It 'is 1 where it holds, from a file and from a pipeline' {
        $column = 'Failed = status -ge 500'
        (Import-DiscreteSample where.csv $column), (Import-Csv where.csv | ConvertTo-DiscreteSample -Property $column) |
            Format-Tally | Should -Be 'Failed 0:2 1:2', 'Failed 0:2 1:2'
    }
}
