"""
Writes the table of the edge sweep, with mpmath:  python3 table.py > table.jsonl
An argument N gives N times as many rows, and names after it choose distributions.

A row is [name, arguments, x, log density, log CDF, log tail, slopes]. The slopes are those of the log density by each number of the
arguments and by x, each with its allowance: a millionth of its natural scale, and what 1e-15 of x moves it. What is not computed is null.
"""
import json
import math
import random
import sys
from mpmath import mpf, inf, floor, sqrt
from arrays import ARRAYS
from families import FAMILIES

MEMBERS, INSIDE = 8, 3


def exact(value):
    return [exact(part) for part in value] if isinstance(value, list) else mpf(value)


def plain(value, digits=17):
    if isinstance(value, (list, tuple)):
        return [plain(part, digits) for part in value]
    if value is None:
        return None
    number = float(f"{float(value):.{digits}g}")
    if math.isinf(number):
        return "Infinity" if number > 0 else "-Infinity"
    return int(number) if number % 1 == 0 and abs(number) < 1e15 else number


def slope(family, numbers, i):
    """By one of the parameters and x. None at a kink, or where the difference has no digits."""
    unit = abs(numbers[i]) or 1
    step = unit * mpf(10) ** -60

    def at(steps, stretch=1):
        *p, x = *numbers[:i], numbers[i] + steps * step, *numbers[i + 1:]
        return family.density(x * stretch, *p)
    below, here, above = at(-1), at(0), at(1)
    first, second = (above - below) / (2 * step), (above - 2 * here + below) / step ** 2
    if not (abs(first) < 1e300 and abs(second * step) <= 1e-20 * (abs(first) + 1 / unit) and abs(here) * mpf(10) ** -380 < step):
        return None
    nudge = 1 if family.whole else 1 + mpf(10) ** -40
    by_rounding = abs((at(1, nudge) - at(-1, nudge)) / (2 * step) - first) * mpf(10) ** 25
    allowance = 1e-6 * (abs(first) + sqrt(abs(second)) + 1 / unit) + by_rounding
    return [plain(first, 8), plain(allowance, 1)] if allowance < inf else None


def slopes(family, x, p):
    lower, upper = family.support(*p)
    moves_support = lambda i: family.whole and family.support(*p[:i], p[i] + 1, *p[i + 1:]) != (lower, upper)
    is_limit = lambda i: p[i] == 0 and min(family.grids[i]) == 0 or p[i] == 1 and max(family.grids[i]) == 1 or abs(p[i]) == inf
    result = []
    for i, value in enumerate(p):
        if isinstance(value, list):
            result += [None] * len(value)
        elif is_limit(i) or moves_support(i):
            result.append(None)
        else:
            result.append(slope(family, [*p, x], i))
    return [*result, None if family.whole else slope(family, [*p, x], len(p))]


def row(name, family, p, x):
    lower, upper = family.support(*p)
    is_possible = lower <= x <= upper and not (family.whole and x % 1)
    density = family.density(x, *p) if is_possible else -inf
    at = floor(x) if family.whole else x
    is_below = at < lower if family.whole else at <= lower
    tails = (-inf, 0) if is_below else (0, -inf) if at >= upper else family.tails(at, *p) or (None, None)
    has_slopes = abs(density) < 1e300 and (family.whole or lower < x < upper)
    return [name, plain(p), plain(x), *plain([density, *tails], 11), slopes(family, x, p) if has_slopes else None]


def members(family, count, rng):
    """Every value of every parameter comes up, in random company."""
    columns = [[value for _ in range(count) for value in rng.sample(grid, len(grid))] for grid in family.grids]
    distinct = {repr(p): exact(list(p)) for p in list(zip(*columns))[:max(count, *map(len, family.grids))]}
    return [p for p in distinct.values() if family.support(*p)[0] < family.support(*p)[1] + family.whole]


def points(family, p, count, rng):
    """Some in the bulk, some far out, and one at an end of the support or just outside it."""
    (centre, width), (lower, upper) = family.bulk(*p), map(float, family.support(*p))
    bulk = [float(centre + z * width) for z in (-40, -6, -1.5, 0, 0.3, 2, 6, 1000)]
    far = [-1e200, -1e15, -1, 1e-300, 1e-16, 0.5, 1 - 1e-16, 1, 2, 40, 1e15, 1e200, upper - 1]
    ends = [lower, upper, math.nextafter(lower, -math.inf), math.nextafter(upper, math.inf), lower + 0.5]

    def some(candidates, count, is_wanted):
        wanted = sorted({x for x in candidates if abs(x) < 1e300 and is_wanted(x)})
        return rng.sample(wanted, min(count, len(wanted)))
    rounded = lambda xs: [math.floor(x) for x in xs if abs(x) < 2e15] if family.whole else [x for x in xs if not 0 < abs(x) < 1e-305]
    is_inside = lambda x: lower <= x <= upper
    chosen = some(rounded(bulk), count - 1, is_inside) + some(rounded(far), 1, is_inside) + some(ends, 1, lambda x: True)
    return [mpf(x) for x in sorted(set(chosen))]


def rows(multiple, names):
    for name, family in FAMILIES.items():
        rng = random.Random(f"{name} {multiple}")
        for p in members(family, MEMBERS * multiple, rng) if not names or name in names else []:
            yield from (row(name, family, p, x) for x in points(family, p, INSIDE, rng))
    for name, density, arguments, values in ARRAYS:
        for p in arguments if not names or name in names else []:
            yield from ([name, plain(p), plain(x), plain(density(exact(x), *exact(p)), 11), None, None, None] for x in values)


for line in rows(int(sys.argv[1]) if sys.argv[1:] else 1, sys.argv[2:]):
    print(json.dumps(line, separators=(",", ":"), allow_nan=False), flush=True)
