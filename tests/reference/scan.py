"""Independent reference for the scan of docs/method/over-time.md, by plain least squares and with none of the module's code."""
import numpy as np
from scipy import stats

SATURDAY, MONDAY = 2, 4


def guess_noise(y, weekday):
    steps = np.abs(np.diff(y))
    plain = np.sort(steps[~np.isin(weekday[1:], (SATURDAY, MONDAY))])
    return min(1.05 * np.median(steps), 2.4 * plain[len(plain) // 3])


def low(values):
    return np.sort(values)[(len(values) - 1) // 3]


def excuse(y, variance, prior, first, end):
    """Which days count. Each bad day before the stretch drops out, and takes one like it out of the stretch."""
    kept, usual = np.ones(len(y), bool), low(y[:first])
    bad = [i for i in np.argsort(-y[:first]) if y[i] >= usual + np.log(1.3) + 2 * np.sqrt(max(variance[i], prior))]
    for rank, i in enumerate(bad):
        kept[i] = False
        alike = [j for j in range(first, end) if kept[j] and usual + (y[i] - usual) / 3 < y[j] < y[i] + np.log(1.4)]
        if alike and rank < len(bad) * max(7, end - first) / first:
            kept[max(alike, key=lambda j: y[j])] = False
    return kept


def t_test(y, variance, kept, first, end, groups, prior, prior_days):
    """The rise of a stretch, its standard error and the degrees of freedom. Without groups it is a rise above zero."""
    day, usual = np.arange(len(y)), np.median(variance)
    scale = max(prior, usual)
    weight = (scale / (scale + np.maximum(variance - usual, 0)))[kept]
    inside, after = ((day >= first) & (day < end))[kept], (day >= end)[kept]
    if groups is None:
        columns, spent = [inside, after, ~inside & ~after], 2
    else:
        groups = groups[kept]
        if not np.isin(groups[inside], groups[~inside & ~after]).any():
            return None
        columns, spent = [inside, after] + [groups == g for g in np.unique(groups)], 1 + len(np.unique(groups))
    x = np.array(columns, float).T
    inverse = np.linalg.pinv(x.T @ (x * weight[:, None]))
    fit = inverse @ x.T @ (weight * y[kept])
    squares = weight * (y[kept] - x @ fit) ** 2
    squares = np.where((day < first)[kept] & (groups is not None), squares, np.minimum(squares, 2.5**2 * scale))
    has_after = after.any() and not after.all() and (groups is None or np.isin(groups[after], groups[~after]).any())
    degrees = max(0, kept.sum() - spent - has_after) + prior_days
    return fit[0], np.sqrt(max(usual, (squares.sum() + prior_days * prior) / degrees) * inverse[0, 0]), degrees


def scan(y, variance, least_noise, allowance=0.0, baseline=0, weekday=None, prior_days=10):
    """The stretch that stands highest: (p, first, end). It is set against the first days if those are a baseline, or else zero."""
    fresh, best = len(y) - baseline, (1.0, 0, 0)
    prior = max(least_noise, guess_noise(y, weekday) if baseline else 0) ** 2
    floor = np.array([min(low(y[:baseline]), *y[:baseline][weekday[:baseline] == day]) for day in weekday]) if baseline else 0
    if baseline:
        ranks = ((np.arange(fresh) + 0.5) / fresh * baseline).astype(int)
        if (np.sort(y[baseline:]) - np.sort(y[:baseline])[ranks]).max() <= allowance / 2:
            return best
    for first in range(baseline, len(y)):
        for end in range(first + 1, len(y) + 1):
            if (y - floor)[first:end].mean() <= allowance:
                continue
            share = (0.2 / (fresh * (fresh - 1) / 2) if end < len(y) else
                     0.3 if baseline and first == baseline else (0.5 if baseline else 0.8) / fresh)
            kept = excuse(y, variance, prior, first, end) if baseline else np.ones(len(y), bool)
            models = [0 * weekday, weekday] if baseline else [None]
            for groups in models:
                if test := t_test(y, variance, kept, first, end, groups, prior, prior_days):
                    rise, error, degrees = test
                    best = min(best, (float(stats.t.sf((rise - allowance) / error, degrees) * len(models) / share), first, end))
    return best


def level(before, now, share, hours):
    """A period against its baseline. Each is a list of hours, from a Monday midnight on, and an hour is a list of positive whole numbers.

    It also gives the typical value of the period between two hours."""
    values = np.concatenate(before)
    unit = max(1, 0.02 * np.quantile(values, 0.75, method="inverted_cdf"))
    logs = [np.arcsinh(np.array(hour) / unit) for hour in before + now]
    size, mean = (np.array([f(hour) for hour in logs]).reshape(-1, 24) for f in (len, np.mean))
    weight, days = size / (size + 3), len(before) // 24
    of_rows = sum(len(hour) * hour.var() for hour in logs[:len(before)]) / (len(values) - len(before))
    y, variance = (weight * mean).sum(1) / weight.sum(1), of_rows * (weight**2 / size).sum(1) / weight.sum(1) ** 2
    usual = y[:days][y[:days] < low(y[:days]) + np.log(1.4) + 2 * np.sqrt(of_rows * days / len(values))].mean()
    least = min(0.05 * np.tanh(usual), np.concatenate(logs[:len(before)]).std())
    p, first, end = scan(y, variance, least, np.arcsinh(np.sinh(usual) * (1 + share)) - usual, days, (np.arange(len(y)) + MONDAY) % 7)
    typical = lambda level: float(unit * np.sinh(level))
    return dict(p=p, firstDay=first, endDay=end, before=typical(usual), after=typical(np.average(mean[days:], weights=weight[days:])),
                during=typical(np.average(mean[days:].ravel()[slice(*hours)], weights=weight[days:].ravel()[slice(*hours)])))
