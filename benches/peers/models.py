"""The benchmark's cases for the peers: objectives to minimise, constraints g(x) <= 0, and exact derivatives.

`objectives` and `constraints` take numbers, CasADi symbols or a population by rows. Derivatives are written out,
because SciPy runs faster on those than on calls into CasADi.
"""

import casadi
import numpy as np


class Model:
    sums_to_one = False


class Paper1(Model):
    lower, upper, start = [0, 0], [6, 7], [2, 1]

    def objectives(self, x):
        a, b = x
        return [-a / (a + b), (3 * a - 2 * b) / (a - b + 3)]

    def constraints(self, x):
        a, b = x
        return [a - 2 * b - 2, 2 - a - 2 * b, b - a - 1]

    def objective_gradients(self, x):
        a, b = x
        first, second = (a + b) ** 2, (a - b + 3) ** 2
        return [[-b / first, a / first], [(9 - b) / second, (a - 6) / second]]

    def constraint_gradients(self, x):
        return [[1, -2], [-1, -2], [-1, 1]]


class Paper2(Model):
    lower, upper, start = [1, 1], [2.25, 4], [1.2, 2]

    def objectives(self, x):
        a, b = x
        return [(a + 1) / (a * (3 - a) + b * (3 - b) + 3.5), (a * (a - 2) + b * (b - 8) + 20) / b]

    def constraints(self, x):
        a, b = x
        return [2 * a + b - 6, 3 * a + b - 8, a - b - 1]

    def objective_gradients(self, x):
        a, b = x
        below = a * (3 - a) + b * (3 - b) + 3.5
        slope = (a + 1) / below**2
        return [
            [1 / below + slope * (2 * a - 3), slope * (2 * b - 3)],
            [(2 * a - 2) / b, 1 - (a * (a - 2) + 20) / b**2],
        ]

    def constraint_gradients(self, x):
        return [[2, 1], [3, 1], [1, -1]]


class Paper3(Model):
    lower, upper, start = [0, 0, 0], [10, 10, 10], [3, 3, 3]
    slopes = np.array([[0.0, 10, -120], [80, -448, 80], [-448, 80, 80]])

    def objectives(self, x):
        a, b, c = x
        r2 = a * a + b * b + c * c
        return [r2 + 10 * b - 120 * c, r2 + 80 * a - 448 * b + 80 * c, r2 - 448 * a + 80 * b + 80 * c]

    def constraints(self, x):
        a, b, c = x
        return [a * a + b * b + c * c - 100]

    def objective_gradients(self, x):
        return self.slopes + 2 * x

    def constraint_gradients(self, x):
        return [2 * x]


class Portfolio(Model):
    sums_to_one = True

    def __init__(self, means, covariances):
        self.means, self.covariances = np.array(means), np.array(covariances)
        assets = len(means)
        self.lower, self.upper, self.start = [0] * assets, [1] * assets, [1 / assets] * assets

    def objectives(self, x):
        if isinstance(x, list):
            w = casadi.vertcat(*x)
            return [-casadi.dot(casadi.DM(self.means), w), casadi.bilin(casadi.DM(self.covariances), w, w)]
        return [-self.means @ x, (x * (self.covariances @ x)).sum(axis=0)]

    def constraints(self, x):
        return []

    def objective_gradients(self, x):
        return [-self.means, 2 * self.covariances @ x]


def model_of(case):
    if "portfolio" in case:
        return Portfolio(**case["portfolio"])
    return {"paper-1": Paper1, "paper-2": Paper2, "paper-3": Paper3}[case["name"]]()
