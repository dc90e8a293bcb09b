<?xml version="1.0"?>
<testsuite name="s" tests="6" time="1.8">
    <testcase classname="c" name="t0" time="0.01" />
    <testcase classname="c" name="t1" time="0.02" />
    <testcase classname="c" name="t2" time="1.5" />
    <testcase classname="c" name="t3" time="0.03" />
    <testcase classname="c" name="t4" time="0.04" />
    <testcase classname="c" name="t5" time="0.2" />
</testsuite>
