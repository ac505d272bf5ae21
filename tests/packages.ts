import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { generate, loadProfile, parseProfile } from "../mod.ts";
import { fixture, inTemporaryFolder, profileXml } from "./support.ts";

export const labProfile = () => loadProfile(fixture("lab.xml"), { tables: [fixture("lab_tables.xml")] });

/** The package that fixtures/packages/current holds. Run this file to write it again. */
export async function currentLabPackage() {
  return generate(await labProfile(), { packageName: "lab", runtime: "../../../../runtime/mod.ts" })[0].content;
}

/** Writes a profile's package into a folder, and gives the path of its entry. */
export function writePackage(folder: string, profile: Parameters<typeof generate>[0], target: "ts" | "js" = "ts") {
  mkdirSync(folder, { recursive: true });
  for (const { path, content } of generate(profile, { packageName: "test", target })) {
    writeFileSync(join(folder, path), content);
  }
  return join(folder, `mod.${target}`);
}

/** Generates a profile's package and imports it, untyped. */
export function importPackage(profile: Parameters<typeof generate>[0]) {
  return inTemporaryFolder((folder) => import(pathToFileURL(writePackage(folder, profile, "js")).href));
}

/** The message class of {@linkcode profileXml}. */
export async function messageClass(body: string, header?: string) {
  return (await importPackage(parseProfile(profileXml(body, header)))).MsgADT_A01;
}

if (import.meta.main) writeFileSync(fixture("packages/current/lab/mod.ts"), await currentLabPackage());
