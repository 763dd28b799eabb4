// The process that `timeApart` starts: a model on standard input, its figures on standard output.

import { text as read } from "node:stream/consumers";
import { timeSolve } from "./timing.js";

const { text, options } = JSON.parse(await read(process.stdin));
const { solution, ...figures } = await timeSolve(text, options);
console.log(JSON.stringify({ ...figures, rays: solution.subproblems, vertices: solution.outer.length }));
