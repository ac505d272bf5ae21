// Times the workloads in this process, and prints a line of JSON for each. speed.ts runs it on each runtime.
// Arguments: the fixtures, the corpus, a scratch folder, and optionally a pattern for the workloads to run.
import process from "node:process";
import { COUNT } from "./messages.js";
import { workloads } from "./workloads.js";

const ROUNDS = 15;

/** Microseconds for one message, over all of them. */
function time(run) {
  let sum = 0;
  const start = performance.now();
  for (let index = 0; index < COUNT; index++) {
    const result = run(index);
    // Reading a character makes the engine join a string that was only concatenated, as sending it would.
    sum += typeof result === "string" ? result.charCodeAt(result.length >> 1) : result.length + 1;
  }
  if (!(sum > 0)) throw new Error("A workload gave no result");
  return (performance.now() - start) * 1000 / COUNT;
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

const [fixtures, corpus, scratch, pattern = ""] = process.argv.slice(2);
for (const own of await workloads({ fixtures, corpus, scratch })) {
  if (!new RegExp(pattern, "i").test(own.work)) continue;
  const sides = [own, own.peer];
  // Checking every result is also the warm-up.
  for (const { run, check } of sides) for (let index = 0; index < COUNT; index++) check(run(index), index);
  const rounds = Array.from({ length: ROUNDS }, () => sides.map(({ run }) => time(run)));
  const [ours, theirs] = sides.map((_, side) => median(rounds.map((round) => round[side])));
  console.log(JSON.stringify({ work: own.work, peer: own.peer.name, target: own.target, unit: "µs", ours, theirs }));
}
