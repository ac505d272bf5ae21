/**
 * Builds `dist/`, which is what `package.json` ships to Node and Bun: the output of `deno pack`, plus the `confgen`
 * command, for which `deno pack` writes nothing.
 *
 * @module
 */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const BIN = `#!/usr/bin/env node
import process from "node:process";
import { main } from "./cli.js";

process.exitCode = await main(process.argv.slice(2));
`;

Deno.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");

const run = (program: string, ...args: string[]) => execFileSync(program, args, { stdio: ["ignore", 2, 2] });
run(Deno.execPath(), "pack", "--quiet", "--allow-dirty", "--no-source-maps", "--output=dist/pack.tgz");
run("tar", "-xzf", "dist/pack.tgz", "--strip-components=1", "-C", "dist");

const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));
const { dependencies, exports } = readJson("package.json");
const undeclared = Object.keys(readJson("dist/package.json").dependencies).filter((name) => !(name in dependencies));
if (undeclared.length > 0) throw new Error(`Add to the dependencies in package.json: ${undeclared.join(", ")}`);

// Given a "slow type", deno pack leaves the declarations out and still succeeds.
const untyped = Object.values<string>(exports).filter((path) => !existsSync(path.replace(/\.js$/, ".d.ts")));
if (untyped.length > 0) throw new Error(`No declarations were made for ${untyped.join(", ")}: run deno lint`);

for (const name of ["pack.tgz", "package.json", "deno.json", "README.md", "LICENSE"]) {
  rmSync(`dist/${name}`, { force: true });
}
writeFileSync("dist/bin.js", BIN, { mode: 0o755 });
