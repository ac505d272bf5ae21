// Runs, on Node or Bun, test files that use nothing of Deno's but `Deno.test(name, body)`.
import process from "node:process";
import { pathToFileURL } from "node:url";

const TIME_LIMIT = 60_000;
const tests = [];
globalThis.Deno = { test: (name, body) => tests.push({ name, body }) };

// Node 20 lacks it, and only the tests use it.
Promise.withResolvers ??= () => {
  const resolvers = {};
  resolvers.promise = new Promise((resolve, reject) => Object.assign(resolvers, { resolve, reject }));
  return resolvers;
};

for (const file of process.argv.slice(2)) await import(pathToFileURL(file).href);
let failed = 0;
for (const { name, body } of tests) {
  const timer = setTimeout(() => {
    console.error(`Never ended: ${name}`);
    process.exit(1);
  }, TIME_LIMIT);
  try {
    await body();
  } catch (error) {
    failed++;
    console.error(`Failed: ${name}\n`, error);
  }
  clearTimeout(timer);
}
console.log(`${tests.length - failed} of ${tests.length} tests passed`);
process.exit(failed > 0 || tests.length === 0 ? 1 : 0);
