// The processor time that a virtual machine's host gives to others. It slows most what waits on several threads.

import { readFileSync } from "node:fs";

/** Linux's counts of the time that was used, and of the time that was wanted but withheld. */
function ticks() {
  const [user, nice, system, , , hard, soft, stolen] = readFileSync("/proc/stat", "utf8")
    .split(/\s+/)
    .slice(1)
    .map(Number);
  return { used: user + nice + system + hard + soft, stolen };
}

/** Runs a section, and then says how much was withheld from it, if any was. @param {() => Promise<void>} section */
export async function reportingSteal(section) {
  if (process.platform !== "linux") return section();
  const before = ticks();
  await section();
  const after = ticks();
  const [used, stolen] = [after.used - before.used, after.stolen - before.stolen];
  const percent = Math.round((100 * stolen) / (used + stolen));
  if (percent > 0) console.log(`\nThe host withheld ${percent}% of the processor time that this section wanted.`);
}
