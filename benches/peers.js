// Paretoscope beside the solvers from PyPI, which run in a virtual environment under build/.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { announce, run, whenChanged } from "../scripts/shell.js";
import { figure, printTable, verdict } from "./report.js";
import { timeSolve } from "./timing.js";

/** @import { Case } from "./cases.js" */

/**
 * @typedef {object} Peers Errors and gaps are multiples of the case's tolerance.
 * @property {Record<string, { milliseconds: number, error: number }>} rays
 * @property {{ milliseconds: number, evaluations: number, gap: number }} nsga2
 * @property {Record<string, string>} versions
 */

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

/** @param {Case} benchmark */
async function measure({ text, ...facts }) {
  const { solution, milliseconds } = await timeSolve(text, { tolerance: facts.tolerance, workers: 1 });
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
  /** @type {Peers} */
  const peers = JSON.parse(execFileSync(PYTHON, ["benches/peers/main.py"], { input, env, encoding: "utf8" }));
  return { ...facts, ...peers, milliseconds, gap: solution.gap / solution.tolerance };
}

/** @param {Case[]} cases */
export async function peers(cases) {
  await installPeers();
  const results = [];
  for (const benchmark of cases) results.push(await measure(benchmark));

  printTable(
    "Time beside the peers, in milliseconds",
    ["Case", "Tolerance", "Paretoscope", ...RAY_PEERS, "Times faster", "Required"],
    results.map(({ name, tolerance, milliseconds, rays, speedUp }) => {
      const ratio = Math.min(...Object.values(rays).map((peer) => peer.milliseconds)) / milliseconds;
      const times = RAY_PEERS.map((peer) => rays[peer]?.milliseconds ?? "");
      return [name, tolerance, milliseconds, ...times, ratio, verdict(ratio >= speedUp, `${speedUp}`)];
    }),
  );
  const disagreement = Math.max(...results.flatMap(({ rays }) => Object.values(rays).map((peer) => peer.error)));
  console.log(`\nThe peers agree on every ray to ${figure(disagreement)} of the tolerance.`);

  printTable(
    "NSGA-II, with gaps as multiples of the tolerance",
    ["Case", "Evaluations", "Milliseconds", "Its gap, at least", "Our gap, at most"],
    results.map(({ name, nsga2, gap }) => [name, nsga2.evaluations, nsga2.milliseconds, nsga2.gap, gap]),
  );
  const versions = Object.entries(results[0].versions).map((entry) => entry.join(" "));
  console.log(`\nVersions: ${versions.join(", ")}.`);
}
