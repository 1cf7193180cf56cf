"""The joint grid by a backward recursion in numpy. Prints the seconds for one grid, and a value to check."""
import json, sys, timeit
import numpy as np

p = np.array(json.loads(sys.argv[1]))


def joint_grid(v):
    carry = v * np.outer(p, p)
    a = np.zeros((len(p) + 1, len(p) + 1))
    for x in range(len(p) - 1, -1, -1):
        a[x, :-1] = carry[x] * (1 + a[x + 1, 1:])
    return a


seconds = min(timeit.repeat(lambda: joint_grid(1 / 1.05), number=200, repeat=7)) / 200
print(json.dumps({"seconds": seconds, "check": joint_grid(1 / 1.05)[40, 50]}))
