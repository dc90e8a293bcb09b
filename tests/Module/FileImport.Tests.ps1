BeforeAll {
    . $PSScriptRoot/Common.ps1
    $clean = "Host,Dns,Wait`nwéb,0,1.5`ndb,1,0.25`ndb,2,`n"
    $expected = 'wéb/Dns 0:1', 'wéb/Wait 1.5:1', 'db/Dns 1:1 2:1', 'db/Wait 0.25:1 missing 1'

    function New-File([string] $Text, [string] $Name = 'data.csv',
        [Text.Encoding] $Encoding = [Text.UTF8Encoding]::new($false)) {
        [IO.File]::WriteAllText(($path = Join-Path $TestDrive $Name), $Text, $Encoding)
        $path
    }

    # A workbook of sheets whose rows are comma-separated text.
    function New-Workbook([Collections.IDictionary] $Sheets) {
        $main, $office = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main',
            'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
        $parts, $listed, $linked = @{}, '', ''
        foreach ($name in $Sheets.Keys) {
            $n = $parts.Count + 1
            $listed += "<sheet name='$name' sheetId='$n' r:id='r$n'/>"
            $linked += "<Relationship Id='r$n' Type='$office/worksheet' Target='worksheets/sheet$n.xml'/>"
            $r = 0
            $rows = foreach ($line in $Sheets[$name] -split "`n") {
                $r++; $column = 64
                $cells = foreach ($cell in $line -split ',') {
                    $at = "r='$([char] ++$column)$r'"
                    switch -Regex ($cell) {
                        '^$' { break }
                        '^[\d.]+$' { "<c $at><v>$cell</v></c>"; break }
                        '^#' { "<c $at t='e'><v>$cell</v></c>"; break }
                        '^=' { "<c $at><f>1</f><v/></c>"; break }
                        default { "<c $at t='inlineStr'><is><t>$cell</t></is></c>" }
                    }
                }
                "<row r='$r'>$cells</row>"
            }
            $parts["xl/worksheets/sheet$n.xml"] = "<worksheet xmlns='$main'><sheetData>$rows</sheetData></worksheet>"
        }
        $parts['xl/workbook.xml'] = "<workbook xmlns='$main' xmlns:r='$office'><sheets>$listed</sheets></workbook>"
        $parts['xl/_rels/workbook.xml.rels'] = "<Relationships " +
            "xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>$linked</Relationships>"
        $archive = [IO.Compression.ZipFile]::Open(($path = Join-Path $TestDrive "$(New-Guid).xlsx"), 'Create')
        foreach ($part in $parts.Keys) {
            $writer = [IO.StreamWriter]::new($archive.CreateEntry($part).Open())
            $writer.Write($parts[$part])
            $writer.Dispose()
        }
        $archive.Dispose()
        $path
    }
}

Describe 'Text files' {
    It 'reads a file with <Name> as the clean one' -ForEach @(
        @{ Name = 'Windows line ends'; Change = { $_ -replace "`n", "`r`n" } }
        @{ Name = 'old Mac line ends'; Change = { $_ -replace "`n", "`r" } }
        @{ Name = 'no final line end'; Change = { $_.TrimEnd() } }
        @{ Name = 'tabs'; Change = { $_ -replace ',', "`t" } }
        @{ Name = 'semicolons and decimal commas'; Change = { $_ -replace ',', ';' -replace '\.', ',' } }
        @{ Name = 'a sep= line'; Change = { "sep=:`n" + ($_ -replace ',', ':') } }
        @{ Name = 'a #TYPE line'; Change = { "#TYPE System.Object`n$_" } }
        @{ Name = 'a title and notes'; Change = { "Retries, weekly;all hosts`nRows,3`n`n$_" } }
        @{ Name = 'a title padded by Excel'; Change = { "Report,,`n,,`n$_" } }
        @{ Name = 'blank rows'; Change = { "`n" + ($_ -replace "`n", "`n`n  `n,,`n") } }
        @{ Name = 'short rows'; Change = { $_ -replace ",`n", "`n" } }
        @{ Name = 'a trailing delimiter'; Change = { $_ -replace "`n", ",`n" } }
        @{ Name = 'stray spaces'; Change = { $_ -replace ',', ' , ' } }
        @{ Name = 'quotes and stray spaces'; Change = { $_ -replace '[^,\n]+', '"$0"' -replace ',', ' , ' } }
        @{ Name = 'other letter case'; Change = { $_ -replace 'Host', 'HOST' -replace 'db,2', 'DB,2' } }
        @{ Name = 'decomposed accents'; Change = { $_.Normalize('FormD') } }
        @{ Name = 'a totals row'; Change = { $_ + "Total,3,1.75`n" } }
    ) {
        Import-DiscreteSample (New-File ($clean | ForEach-Object $Change)) -GroupBy Host -ErrorAction Stop |
            Format-Tally | Should -Be $expected
    }

    It 'detects <Name>' -ForEach @(
        @{ Name = 'UTF-8 with a mark'; Encoding = [Text.Encoding]::UTF8 }
        @{ Name = 'UTF-16'; Encoding = [Text.Encoding]::Unicode }
        @{ Name = 'big-endian UTF-16 without a mark'; Encoding = [Text.UnicodeEncoding]::new($true, $false) }
        @{ Name = 'UTF-32'; Encoding = [Text.Encoding]::UTF32 }
        @{ Name = 'Windows-1252'; Encoding = [Text.Encoding]::GetEncoding(1252) }
    ) {
        Import-DiscreteSample (New-File $clean -Encoding $Encoding) -GroupBy Host -ErrorAction Stop | Format-Tally |
            Should -Be $expected
    }

    It 'asks for the code page of text that is not Western' {
        $path = New-File "Host,A`nМосква,1`n" -Encoding ([Text.Encoding]::GetEncoding(1251))
        Assert-Error UnknownEncoding { Import-DiscreteSample $path -GroupBy Host } '*line 2*-Encoding*'
        (Import-DiscreteSample $path -GroupBy Host -Encoding windows-1251).Group | Should -Be 'Москва'
    }

    It 'reads decimal commas in a file of one column' {
        Import-DiscreteSample (New-File "Wait`n1,5`n2`n") | Format-Tally | Should -Be 'Wait 1.5:1 2:1'
    }

    It 'reads columns that are named by numbers' {
        Import-DiscreteSample (New-File "Title`nHost,2024,2025`na,1,2`n") | Format-Tally |
            Should -Be '2024 1:1', '2025 2:1'
    }

    It 'keeps a last stage that is called Total, and warns if it adds up the rest' {
        $path = New-File "Stage,Retries`nDns,1`nDns,1`nConnect,1`nTotal,3`n"
        (Import-DiscreteSample $path @long -WarningVariable warned).Name | Should -Contain Total
        $warned | Should -BeLike '*line 5*adds up*'
    }

    It 'names the file, the line and the cause of <Id> in <Text>' -ForEach @(
        @{
            Id = 'InvalidValue'
            Text = "Note,A`n`"two`nlines`",1`n`nx,1`ny,oops`n"
            Message = "'A' is 'oops' in line 6"
        }
        @{ Id = 'AmbiguousNumber'; Text = "A;B`n1;1`n1,000;2`n"; Message = 'line 3*-Culture' }
        @{ Id = 'AmbiguousNumber'; Text = "A;B`n1,5;1`n2;2.000`n"; Message = "'B'*line 3*-Culture" }
        @{ Id = 'MalformedFile'; Text = "A,B`n1,2`n1,2`n1,5,2`n"; Message = '3 fields in line 4' }
        @{ Id = 'MalformedFile'; Text = "A,B`n1,2`n`"3,4`n5,6`n"; Message = 'quoted*line 3' }
        @{ Id = 'MalformedFile'; Text = "1,2`n3,4`n"; Message = 'no header*line 1' }
        @{ Id = 'DuplicateProperty'; Text = "A,a`n1,2`n"; Message = 'More than one' }
        @{ Id = 'NoData'; Text = ''; Message = 'no rows' }
    ) {
        Assert-Error $Id { Import-DiscreteSample (New-File $Text) } "*data.csv: *$Message*"
    }

    It 'refuses a line past the limit' {
        Assert-Error LineTooLong { Import-DiscreteSample (New-File ("A`n" + '1' * 17MB)) } '*Line 2*'
    }

    It 'gives what piped rows give' {
        $files = Get-ChildItem $root/examples/logs
        $files | Import-DiscreteSample @long -GroupBy Host | ConvertTo-Json |
            Should -Be (Import-Csv $files | ConvertTo-DiscreteSample @long -GroupBy Host | ConvertTo-Json)
    }

    It 'says what it decided under -Verbose' {
        Import-DiscreteSample (New-File $clean) -Verbose 4>&1 | Select-Object -First 1 |
            Should -BeLike '*data.csv: format: delimited text; encoding: utf-8;*left out: Host; rows: 3 read*'
    }

    It 'reads what ConvertTo-Json writes, as piped rows give it' {
        $rows = 0..99 | ForEach-Object {
            [pscustomobject] @{
                At = [datetime]::new(2026, 3, 1, 0, 0, 0, [DateTimeKind]::Utc).AddMinutes(7.31 * $_)
                A = $_ % 7 / 3
                B = @{ C = $_ % 2 }
            }
        }
        $settings = @{ Property = 'A', 'B.C'; TimeProperty = 'At' }
        Import-DiscreteSample (New-File ($rows | ConvertTo-Json)) @settings | ConvertTo-Json |
            Should -Be ($rows | ConvertTo-DiscreteSample @settings | ConvertTo-Json)
    }

    It 'keeps line ends apart that fall on the edge of a buffer' {
        $path = New-File ("A,B`r`n" + "1,22`r`n" * 50000 + "x,3`r`n")
        Assert-Error InvalidValue { Import-DiscreteSample $path } '*line 50002*'
    }
}

Describe 'JSON Lines' {
    It 'reads objects with keys in any order, absent keys and NaN' {
        $path = New-File -Name log.jsonl '{"Host":"wéb","Dns":0,"Wait":1.5,"More":{"x":1}}

{"Wait":"0.25","Dns":[1],"Host":"db"}
{"Host":"db","Dns":2,"Wait":NaN}'
        Import-DiscreteSample $path -GroupBy Host | Format-Tally | Should -Be $expected
    }

    It 'reads a log that is still open, and leaves out its unfinished line' {
        $writer = [IO.StreamWriter]::new([IO.File]::Open("$TestDrive/live.jsonl", 'Create', 'Write', 'Read'))
        try {
            $writer.Write("{`"A`":1}`n{`"A`":2")
            $writer.Flush()
            Import-DiscreteSample $TestDrive/live.jsonl -WarningVariable warned | Format-Tally | Should -Be 'A 1:1'
            $warned | Should -BeLike '*line 2*unfinished*'
        }
        finally { $writer.Dispose() }
    }
}

Describe 'Workbooks' {
    It 'finds the sheet and the table below a title, and takes #N/A as missing' {
        $path = New-Workbook ([ordered] @{
            Cover = 'About this file'
            Data = "Title`n`n" + ($clean -replace ",`n", ",#N/A`n")
        })
        Import-DiscreteSample $path -GroupBy Host -ErrorAction Stop | Format-Tally | Should -Be $expected
    }

    It 'says when other sheets hold data, and reads the one that is named' {
        $path = New-Workbook ([ordered] @{ Jan = "A`n1"; Feb = "A`n2" })
        Import-DiscreteSample $path -WarningVariable warned | Format-Tally | Should -Be 'A 1:1'
        $warned | Should -BeLike '*Feb*-WorksheetName*'
        Import-DiscreteSample $path -WorksheetName feb | Format-Tally | Should -Be 'A 2:1'
        Assert-Error WorksheetNotFound { Import-DiscreteSample $path -WorksheetName Mar } '*Jan, Feb*'
    }

    It 'does not take <_> for a blank cell' -ForEach '#DIV/0!', '=uncalculated' {
        $path = New-Workbook @{ Data = "A,B`n1,1`n2,$_`n3,3" }
        Assert-Error InvalidValue { Import-DiscreteSample $path } "*'B'*row 3 of sheet 'Data'*"
    }

    It 'says how to save a Strict Open XML workbook' {
        $archive = [IO.Compression.ZipFile]::Open(($path = New-Workbook @{ Data = "A`n1" }), 'Update')
        $archive.GetEntry('xl/workbook.xml').Delete()
        $writer = [IO.StreamWriter]::new($archive.CreateEntry('xl/workbook.xml').Open())
        $writer.Write("<workbook xmlns='http://purl.oclc.org/ooxml/spreadsheetml/main'/>")
        $writer.Dispose()
        $archive.Dispose()
        Assert-Error MalformedFile { Import-DiscreteSample $path } '*Strict*xlsx*'
    }

    It 'refuses a damaged workbook' {
        Assert-Error MalformedFile { Import-DiscreteSample (New-File "PK`u{3}`u{4}broken" bad.xlsx) }
    }

    It 'refuses a workbook that unpacks past the limit' {
        $path = New-Workbook @{ Data = "A`n1" }
        $bytes = [IO.File]::ReadAllBytes($path)
        $entry = [Text.Encoding]::Latin1.GetString($bytes).IndexOf("PK`u{1}`u{2}", [StringComparison]::Ordinal)
        [BitConverter]::GetBytes([uint32] 3e9).CopyTo($bytes, $entry + 24)
        [IO.File]::WriteAllBytes($path, $bytes)
        Assert-Error WorkbookTooLarge { Import-DiscreteSample $path }
    }
}

Describe 'Paths' {
    BeforeAll {
        $null = New-Item $TestDrive/many/sub.csv -ItemType Directory
        $null = (New-File "A`n1`n" many/a.csv), (New-File "A`n7`n7`nx`n" many/bad.csv),
            (New-File "A`n2`n" 'many/c[1].csv')
    }

    It 'adds nothing from a bad file among many' {
        Import-DiscreteSample TestDrive:/many/*.csv,
            TestDrive:/many/a.csv -ErrorVariable errors -ErrorAction SilentlyContinue | Format-Tally |
            Should -Be 'A 1:1 2:1'
        $errors.TargetObject | Should -BeLike '*bad.csv'
    }

    It 'refuses a file whose column is text where the others have numbers, in either order' {
        $good, $bad = (New-File "A,B`n1,2`n" good.csv), (New-File "A,B`n7,oops`n" text.csv)
        foreach ($paths in ($good, $bad), ($bad, $good)) {
            Import-DiscreteSample $paths -ErrorVariable errors -ErrorAction SilentlyContinue | Format-Tally |
                Should -Be 'A 1:1', 'B 2:1'
            $errors.TargetObject | Should -Be $bad
        }
    }

    It 'follows PowerShell''s location, and takes literal paths and piped files' {
        Push-Location $TestDrive/many
        try {
            Import-DiscreteSample ./a.csv | Format-Tally | Should -Be 'A 1:1'
            Import-DiscreteSample -LiteralPath 'c[1].csv' | Format-Tally | Should -Be 'A 2:1'
            Get-ChildItem c* | Import-DiscreteSample | Format-Tally | Should -Be 'A 2:1'
        }
        finally { Pop-Location }
    }

    It 'refuses <_>' -ForEach 'TestDrive:/none.csv', 'TestDrive:/*.none', 'Nowhere:/a.csv', 'Env:PATH' {
        $path = $_
        Assert-Error PathNotFound { Import-DiscreteSample $path }
    }
}
