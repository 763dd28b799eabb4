"""main.py rays|nsga2: times the peers on a case that comes as JSON on standard input. Writes their figures as JSON."""

import json
import sys
import time

import numpy as np
from models import model_of
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.optimize import minimize
from rays import conic, ipopt, slsqp

# A peer's figure is its best pass over the rays, of as many as fit into this many seconds.
TIMING_SECONDS = 1.5
GENERATIONS = 200
LEAST_POPULATION = 100


def reach(points, origins, d):
    """How far the ray from each origin runs before it enters the set that the points dominate."""
    return ((points[None] - origins[:, None]) / d).max(axis=2).min(axis=1)


def plain_loop(model, solve, ideal, d, count):
    """The origins of the first rays of the default loop, without aiming: always the vertex with the largest gap."""
    vertices, gaps, points, origins = ideal[None], np.array([np.inf]), np.empty((0, len(d))), []
    while len(origins) < count:
        v = vertices[gaps.argmax()]
        y = np.array(model.objectives(solve(v, None)[0]))
        origins.append(v)
        points = np.vstack([points, y])
        w = v + ((y - v) / d).max() * d
        cut = (vertices < w).all(axis=1)
        new = np.vstack([np.where(axis, w, vertices[cut]) for axis in np.eye(len(d), dtype=bool)])
        new = new[(np.vstack([vertices[~cut], new])[None] <= new[:, None]).all(axis=2).sum(axis=1) == 1]
        gaps = np.concatenate([np.minimum(gaps[~cut], reach(y[None], vertices[~cut], d)), reach(points, new, d)])
        vertices = np.vstack([vertices[~cut], new])
    return np.array(origins)


def nearest_earlier(origins, d):
    """For each ray but the first, the earlier one that passes nearest to it."""
    across = origins / d - (origins / d).mean(axis=1, keepdims=True)
    return [None] + [np.linalg.norm(across[:k] - across[k], axis=1).argmin() for k in range(1, len(origins))]


def time_rays(solve, origins, neighbours):
    passes = []
    while sum(passes) < TIMING_SECONDS:
        answers = []
        start = time.perf_counter()
        for v, neighbour in zip(origins, neighbours):
            answers.append(solve(v, None if neighbour is None else answers[neighbour][1]))
        passes.append(time.perf_counter() - start)
    return 1000 * min(passes), [x for x, _ in answers]


def ray_peers(model, case, d):
    scale = np.ptp(case["inner"], axis=0).max() / d.max()
    unit = d * scale
    peers = [("SLSQP", slsqp(model, unit)), ("IPOPT", ipopt(model, unit))]
    if model.sums_to_one:
        peers += [("Clarabel", conic(model, unit, factorisation)) for factorisation in ("qdldl", "faer")]
    origins = plain_loop(model, peers[-1][1], np.array(case["ideal"]), unit, case["referenceRays"])
    neighbours = nearest_earlier(origins, unit)
    runs = [(name, *time_rays(solve, origins, neighbours)) for name, solve in peers]

    # The peers check one another: a ray's length is compared with the least that any of them found.
    lengths = [((np.array([model.objectives(x) for x in xs]) - origins) / d).max(axis=1) for _, _, xs in runs]
    errors = (lengths - np.min(lengths, axis=0)).max(axis=1)
    slowest_first = sorted(zip(runs, errors), key=lambda run: -run[0][1])
    return {name: {"milliseconds": ms, "error": error} for (name, ms, _), error in slowest_first}


class Normalise(Repair):
    def _do(self, problem, population, **_):
        return population / population.sum(axis=1, keepdims=True)


def nsga2(model, case, d):
    constraints = len(model.constraints(np.array(model.start)))

    class Vectorised(Problem):
        def _evaluate(self, population, out, *_, **__):
            with np.errstate(divide="ignore", invalid="ignore"):
                out["F"] = np.column_stack(model.objectives(population.T))
            if constraints:
                out["G"] = np.column_stack(model.constraints(population.T))

    sizes = {"n_var": len(model.start), "n_obj": len(d), "n_ieq_constr": constraints}
    problem = Vectorised(**sizes, xl=np.array(model.lower), xu=np.array(model.upper))
    population = max(LEAST_POPULATION, case["referenceRays"])
    algorithm = NSGA2(pop_size=population, **({"repair": Normalise()} if model.sums_to_one else {}))
    start = time.perf_counter()
    result = minimize(problem, algorithm, ("n_gen", GENERATIONS), seed=1)
    milliseconds = 1000 * (time.perf_counter() - start)
    # Measured against attainable outcomes, so its true gap is no smaller.
    gap = reach(result.F, np.array(case["inner"]), d).max()
    return {"milliseconds": milliseconds, "evaluations": population * GENERATIONS, "gap": gap}


def main():
    case = json.load(sys.stdin)
    # In units of this direction, a gap or an error of 1 is the case's tolerance.
    model, d = model_of(case), np.array(case["direction"]) * case["tolerance"]
    contest = {"rays": ray_peers, "nsga2": nsga2}[sys.argv[1]]
    json.dump(contest(model, case, d), sys.stdout)


if __name__ == "__main__":
    main()
