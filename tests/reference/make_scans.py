"""Reference cases for the scan of a period against its baseline.  usage: make_scans.py SEED OUT.json"""
import json
import sys

import numpy as np

import scan

rng = np.random.default_rng(int(sys.argv[1]))

# Each change has its first hour, the hour after its last, and its factor.
CHANGES = [(0, 168, 1), (0, 168, 1.5), (84, 168, 2.5), (144, 168, 4), (48, 96, 3), (31, 168, 6), (0, 72, 3)]


def period(days, weekend, noise, change):
    hour = np.arange(24 * days)
    level = 0.2 * np.sin(2 * np.pi * hour / 24) + weekend * (hour // 24 % 7 >= 5) + np.repeat(rng.normal(0, noise, days), 24)
    factor = np.where((hour >= change[0]) & (hour < change[1]), change[2], 1)
    return [np.ceil(80 * scale * rng.lognormal(0, 0.3, rng.integers(2, 7))).astype(int).tolist() for scale in factor * np.exp(level)]


cases = []
for i in range(28):
    change, weekend, noise, share = CHANGES[i % 7], [0, -0.35, 0.3][i % 3], [0.02, 0.1][i // 14], [0.1, 0][i % 2]
    before = period(14 if i % 5 == 4 else 7, weekend, noise, (24, 48, 2.5 if i % 4 == 3 else 1))
    now = period(7, weekend, noise, change)
    cases.append(dict(baseline=before, period=now, share=share, planted=change, **scan.level(before, now, share, change[:2])))

with open(sys.argv[2], "w") as out:
    out.write("[\n" + ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases) + "\n]\n")
