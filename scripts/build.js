// npm run build [-- --quick]

import { parseArgs } from "node:util";
import { buildProject } from "./project.js";
import { announce, main } from "./shell.js";

await main(async () => {
  const { values } = parseArgs({ options: { quick: { type: "boolean" } } });
  await buildProject(values.quick ?? false);
  announce("Built dist/");
});
