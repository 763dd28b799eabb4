// The HTML that carries a demo into course material.

import { attributesOf } from "./demo.js";

/** @import { Demo } from "./demo.js" */

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;" };

/** Safe in an element's text and in a quoted attribute. @param {string} text */
const escaped = (text) =>
  text.replace(/[&<>"\r]/g, (letter) => ENTITIES[/** @type {keyof typeof ENTITIES} */ (letter)]);

/** @param {Record<string, string>} attributes */
function formatAttributes(attributes) {
  return Object.entries(attributes)
    .map(([name, value]) => (value === "" ? ` ${name}` : ` ${name}="${escaped(value)}"`))
    .join("");
}

/** The model is an attribute, since no escaping makes every text safe inside a script element. @param {Demo} demo */
const element = (demo) => `<pareto-scope${formatAttributes(attributesOf(demo))}></pareto-scope>`;

/** One file that needs nothing else. @param {Demo} demo @param {string} script The text of paretoscope.js. */
export function exportedPage(demo, script) {
  const scheme = demo.theme === "light" || demo.theme === "dark" ? demo.theme : "light dark";
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="${scheme}">
<title>${escaped(demo.heading || "Paretoscope")}</title>
<link rel="icon" href="data:,">
<style>body { margin: 0 } pareto-scope { height: 100dvh }</style>
</head>
<body>
<main>
${element(demo)}
<noscript>This demo needs JavaScript. If a learning platform shows it in a preview, download the file and open it.</noscript>
</main>
<script>${script}</script>
</body>
</html>
`;
}

/** `data-external` keeps Quarto from inlining the frame. @param {string} url @param {{ title?: string, height?: number }} [frame] */
export function iframeSnippet(url, { title, height = 600 } = {}) {
  const attributes = {
    src: url,
    title: title || "Interactive Pareto front",
    width: "100%",
    height: String(Math.round(height)),
    style: "border: 0",
    loading: "lazy",
    "data-external": "1",
  };
  return `<iframe${formatAttributes(attributes)}></iframe>`;
}
