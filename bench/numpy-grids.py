"""Two-life grids at many rates at once, as a good numpy user would write them. Prints seconds and a value to check."""
import json, sys, timeit
import numpy as np

living, rates = (np.array(json.loads(text), dtype=float) for text in sys.argv[1:3])
size = len(living)
v = 100 / (100 + rates)
p = np.append(living[1:], 0) / living


def single(constant, slope):
    """Each year pays constant + slope * p, with a value of each for each rate."""
    a = np.zeros((size + 1, len(v)))
    for x in range(size - 1, -1, -1):
        a[x] = constant + slope * p[x] + v * p[x] * a[x + 1]
    return a[:-1]


def joint(row_flow=None):
    """By x, y and rate. With no flow, the annuity in arrear."""
    a = np.zeros((size + 1, size + 1, len(v)))
    pv = np.outer(p, v)
    for x in range(size - 1, -1, -1):
        row = a[x, :-1]
        if row_flow is None:
            np.add(a[x + 1, 1:], 1, out=row)
            row *= p[x] * pv
        else:
            np.multiply(a[x + 1, 1:], p[x] * pv, out=row)
            row += row_flow(p[x])
    return a[:-1, :-1]


def last_survivor():
    a, both = single(0, v), joint()
    np.subtract(a[:, None], both, out=both)
    both += a
    return both


def reversionary():
    both = joint()
    return np.subtract(single(0, v), both, out=both)


def assurance():
    both = joint()
    both *= v - 1
    both += v
    return both


def premium():
    both = joint()
    both += 1
    np.reciprocal(both, out=both)
    both -= 1 - v
    return both


def contingent():
    alive = np.outer((1 + p) / 2, v)
    return joint(lambda px: (1 - px) * alive)


def monthly():
    t = np.arange(1, 13) / 12
    paid = v[:, None] ** t / 12
    neither, one, both = paid @ (1 - t) ** 2, paid @ (t * (1 - t)), paid @ t**2
    constant, slope = neither + np.outer(p, one), one + np.outer(p, both)
    return joint(lambda px: constant + px * slope)


def temporary(years=10):
    a = joint()
    reach = living[years:] / living[:-years]
    later = np.outer(reach, v**years)
    for x in range(size - years):
        a[x, :-years] -= reach[x] * later * a[x + years, years:]
    return a


grids = [joint, last_survivor, reversionary, assurance, premium, contingent, monthly, temporary]
grid = next(one for one in grids if one.__name__ == sys.argv[3])
print(json.dumps({"seconds": sorted(timeit.repeat(grid, number=1, repeat=int(sys.argv[4]))), "check": grid()[40, 50, -1]}))
