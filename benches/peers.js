// Paretoscope beside the solvers from PyPI, which run in a virtual environment under build/.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { announce, outputOf, run, whenChanged } from "../scripts/shell.js";
import { figure, printTable, verdict } from "./report.js";
import { certified, timeSolve } from "./timing.js";

/** @import { Solution } from "../www/api.js" */
/** @import { Case } from "./cases.js" */

const VENV = join("build", "venv");
const IS_WINDOWS = process.platform === "win32";
const PYTHON = join(VENV, IS_WINDOWS ? "Scripts" : "bin", "python");
const REQUIREMENTS = "benches/peers/requirements.txt";
const RAY_PEERS = ["SLSQP", "IPOPT", "Clarabel"];

function installPeers() {
  return whenChanged({ stamp: join(VENV, "stamp"), inputs: [REQUIREMENTS] }, () => {
    announce(`Installing the peers into ${VENV}`);
    run(IS_WINDOWS ? "python" : "python3", ["-m", "venv", VENV]);
    run(PYTHON, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement", REQUIREMENTS]);
  });
}

/**
 * The peers' figures for a case. Their errors and gaps are multiples of its tolerance.
 * @param {"rays" | "nsga2"} contest @param {Case} benchmark @param {Solution} solution Ours, for its scales and points.
 */
function askPeers(contest, { text, ...facts }, solution) {
  /** @param {number[]} y */
  const minimised = (y) => y.map((value, i) => (solution.objectives[i].sense === "max" ? -value : value));
  const input = JSON.stringify({
    ...facts,
    tolerance: solution.tolerance,
    direction: solution.direction,
    ideal: minimised(solution.ideal),
    inner: solution.inner.map(({ y }) => minimised(y)),
  });
  // Threads only slow matrices this small, and a forced kernel is slower than the one OpenBLAS would choose.
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  return JSON.parse(execFileSync(PYTHON, ["benches/peers/main.py", contest], { input, env, encoding: "utf8" }));
}

/** @param {string[]} packages */
function printVersions(...packages) {
  const script =
    "import sys, importlib.metadata as m; print(', '.join(f'{name} {m.version(name)}' for name in sys.argv[1:]))";
  console.log(`\nVersions: ${outputOf(PYTHON, ["-c", script, ...packages])}.`);
}

/** @param {Case[]} cases */
export async function peers(cases) {
  await installPeers();
  const rows = [];
  let disagreement = 0;
  for (const benchmark of cases) {
    const { name, text, tolerance, speedUp } = benchmark;
    const { solution, milliseconds, best } = await timeSolve(text, { tolerance, workers: 1 });
    /** @type {Record<string, { milliseconds: number, error: number }>} */
    const theirs = askPeers("rays", benchmark, solution);
    const fastest = Math.min(...Object.values(theirs).map((peer) => peer.milliseconds));
    const ratio = fastest / milliseconds;
    const times = RAY_PEERS.map((peer) => theirs[peer]?.milliseconds ?? "");
    const required = verdict(ratio >= speedUp, `${speedUp}`);
    rows.push([name, tolerance, ...times, milliseconds, ratio, required, best, fastest / best]);
    disagreement = Math.max(disagreement, ...Object.values(theirs).map((peer) => peer.error));
  }
  const ours = ["Our median", "Times faster", "Required", "Our best", "Times faster"];
  const header = ["Case", "Tolerance", ...RAY_PEERS, ...ours];
  printTable("Time beside the peers, in milliseconds", header, rows);
  console.log(`\nThe peers agree on every ray to ${figure(disagreement)} of the tolerance.`);
  printVersions("scipy", "casadi", "clarabel");
}

/** @param {Case[]} cases */
export async function nsga2(cases) {
  await installPeers();
  const rows = [];
  for (const benchmark of cases) {
    const solution = await certified(benchmark.text, { tolerance: benchmark.tolerance });
    /** @type {{ milliseconds: number, evaluations: number, gap: number }} */
    const { evaluations, milliseconds, gap } = askPeers("nsga2", benchmark, solution);
    rows.push([benchmark.name, evaluations, milliseconds, gap, solution.gap / solution.tolerance]);
  }
  const header = ["Case", "Evaluations", "Milliseconds", "Its gap, at least", "Our gap, at most"];
  printTable("NSGA-II, with gaps as multiples of the tolerance", header, rows);
  printVersions("pymoo");
}
