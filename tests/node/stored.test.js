// What users of earlier versions have stored must open. Add fixtures for a new format, and never change the old ones.

import assert from "node:assert/strict";
import { test } from "node:test";
import { readLink } from "../../www/share/link.js";
import { cli, pathTo, read } from "./support.js";

const fixture = (name) => read(`tests/fixtures/v1/${name}`);

/** The type at each path, with all of a list's entries under one path. */
function shape(value, path = "result") {
  if (Array.isArray(value)) return [...new Set(value.flatMap((entry) => shape(entry, `${path}[]`)))];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([name, field]) => shape(field, `${path}.${name}`));
}

test("a version 1 link gives the same demo", async () => {
  assert.deepEqual(await readLink(fixture("link.txt").trim()), {
    model: fixture("model.pareto"),
    params: { cap: 0.5 },
    tolerance: "5%",
    direction: [1, 2],
    method: "default",
    view: { pair: [1, 0], tab: "table" },
  });
});

test("a version 1 model file gives a result with every field of the stored one, and the same front", () => {
  const stored = JSON.parse(fixture("result.json"));
  const fresh = JSON.parse(
    cli(["solve", pathTo("tests/fixtures/v1/model.pareto"), "--json", "--tolerance", "5%"]).stdout,
  );
  const fields = shape(fresh);
  for (const field of shape(stored)) assert.ok(fields.includes(field), field);
  for (const name of ["format", "status", "guarantee", "variables", "objectives", "tolerance"]) {
    assert.deepEqual(fresh[name], stored[name]);
  }
  const covers = ({ outer }, { y }) => outer.some((vertex) => vertex.every((value, i) => value >= y[i] - 1e-7));
  assert.ok(stored.inner.every((point) => covers(fresh, point)));
  assert.ok(fresh.inner.every((point) => covers(stored, point)));
});
