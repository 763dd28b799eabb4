import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { toCsv } from "../../www/share/csv.js";
import { attributesOf } from "../../www/share/demo.js";
import { isPrivate, linkTo, readLink } from "../../www/share/link.js";
import { iframeSnippet } from "../../www/share/markup.js";
import { HOSTILE, MARKUP, SLIDER } from "../models.js";

const APP = "https://example.org/course/index.html?week=3";
const DEMO = {
  model: `${HOSTILE}# α ≤ 𝑥 \r\n`,
  params: { a: 0.1 + 0.2 },
  tolerance: "2%",
  direction: [1, 2],
  method: "paper",
  view: { pair: [1, 0] },
  panels: "outcome",
  readonly: true,
  heading: MARKUP,
  theme: "dark",
};

const fragmentOf = async (demo) => new URL(await linkTo(demo, APP)).hash;
const packed = (text) => `#v1.${deflateSync(text).toString("base64url")}`;
const DAMAGED = { name: "LinkError", message: /damaged/ };

test("a link holds the whole demo in its fragment, and replaces the old fragment", async () => {
  const link = await linkTo(DEMO, `${APP}#old`);
  assert.ok(link.startsWith(`${APP}#v1.`));
  assert.deepEqual(await readLink(new URL(link).hash), DEMO);
});

test("a link is compressed, and ends in a letter or a digit", async () => {
  assert.ok((await fragmentOf({ model: SLIDER.repeat(100) })).length < 300);
  for (let n = 0; n < 300; n++) assert.match(await fragmentOf({ model: `x <= ${n ** 3}` }), /^#v1\.[\w-]*[a-z\d]$/i);
});

test("wrapped lines and closing punctuation do no harm", async () => {
  const fragment = await fragmentOf(DEMO);
  assert.deepEqual(await readLink(`${fragment.slice(0, 40)}%0A%20${fragment.slice(40)}).`), DEMO);
});

test("a link that is cut or changed anywhere is called damaged, and never gives another demo", async () => {
  const fragment = await fragmentOf({ model: SLIDER });
  for (let end = "#v1".length; end < fragment.length; end++) {
    await assert.rejects(readLink(fragment.slice(0, end)), DAMAGED, `cut at ${end}`);
  }
  for (let at = "#v1.".length; at < fragment.length; at++) {
    const changed = fragment.slice(0, at) + (fragment[at] === "A" ? "g" : "A") + fragment.slice(at + 1);
    await readLink(changed).then(
      (demo) => assert.deepEqual(demo, { model: SLIDER }),
      (error) => assert.match(error.message, /damaged/),
    );
  }
  await assert.rejects(readLink("#v1.%E0"), DAMAGED);
});

test("ill-typed contents are refused, and unknown fields dropped", async () => {
  for (const json of ["[]", "null", "{}", '{"model":1}', '{"model":"","params":{"a":"1"}}', "model"]) {
    await assert.rejects(readLink(packed(json)), DAMAGED, json);
  }
  assert.deepEqual(await readLink(packed('{"model":"x","onclick":"1","src":"x"}')), { model: "x" });
});

test("other fragments, newer links and oversized links are told apart", async () => {
  for (const hash of ["", "#", "#section-2", "#vectors"]) assert.equal(await readLink(hash), undefined);
  await assert.rejects(readLink("#v2.abc"), /newer/);
  await assert.rejects(readLink(packed(JSON.stringify({ model: " ".repeat(20_000_000) }))), /largest model/);
  await assert.rejects(linkTo({ model: randomBytes(1_000_000).toString("hex") }, APP), /too large/);
});

test("addresses that students cannot reach are recognised", () => {
  const hosts = ["localhost:8080", "127.0.0.1", "[::1]", "192.168.1.4", "10.0.0.7", "172.20.1.1", "laptop", "pc.local"];
  for (const url of ["file:///a.html", "about:srcdoc", ...hosts.map((host) => `http://${host}/`)]) {
    assert.ok(isPrivate(url), url);
  }
  for (const host of ["example.org", "localhost.example.org", "10.example.org", "172.32.0.1", "[2001:db8::1]"]) {
    assert.ok(!isPrivate(`https://${host}/`), host);
  }
});

test("a demo's defaults need no attributes", () => {
  const demo = { model: "x", params: {}, view: { zoom: undefined }, readonly: false, heading: "", direction: [1, 2] };
  assert.deepEqual(attributesOf(demo), { model: "x", direction: "1, 2" });
});

test("an iframe's title stays inside its attribute", () => {
  assert.match(iframeSnippet(APP, { title: MARKUP, height: 300 }), /^<iframe( [\w-]+="[^"<>]*")+><\/iframe>$/);
});

test("CSV keeps every digit, quotes names, and lets none run as a formula", () => {
  const solution = {
    objectives: [{ name: "=1+1" }, { name: 'say "a,b"' }],
    variables: ["@x", "-y", " +z", "w[1]"],
    inner: [{ y: [-1.5, 0.1 + 0.2], x: [1e-20, 0, -0, 4] }],
  };
  assert.equal(toCsv(solution), `'=1+1,"say ""a,b""",'@x,'-y,' +z,w[1]\n-1.5,0.30000000000000004,1e-20,0,0,4\n`);
});
