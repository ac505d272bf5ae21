import type { Profile } from "../../runtime/profile.ts";
import { declareClasses } from "./declare_classes.ts";
import { writeReference } from "./docs/write_reference.ts";
import { generateCode, type GeneratedFile, type GenerateOptions, packageFolder } from "./generate_code.ts";

/**
 * Compiles a profile into the files of a package. It writes nothing, and the same input gives the same text.
 *
 * @throws {ConformanceException} If the package name or the target is not valid.
 */
export function generate(profile: Profile, options: GenerateOptions): GeneratedFile[] {
  const code = generateCode(profile, options);
  if (!options.docs) return code;
  const { packageName, target = "ts" } = options;
  const entry = `./${packageFolder(packageName)}/mod.${target}`;
  const pages = writeReference(profile, declareClasses(profile), packageName, entry);
  return [...code, ...[...pages].map(([name, content]) => ({ path: `docs/${name}`, content }))];
}
