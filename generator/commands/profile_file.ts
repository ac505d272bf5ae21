import { fileInfo, join, listFolder, readBytes } from "../files.ts";

/** The file that a source's line numbers count in: the source itself, or the profile within an IGAMT folder. */
export async function profileFile(source: string): Promise<string> {
  if (!(await fileInfo(source))?.isDirectory) return source;
  for (const name of await listFolder(source)) {
    const file = join(source, name);
    if (!/^[^.].*\.xml$/i.test(name) || (await fileInfo(file))?.isDirectory) continue;
    const text = new TextDecoder().decode(await readBytes(file));
    if (/<([\w.-]+:)?(HL7v2x)?ConformanceProfile[\s>]/.test(text)) return file;
  }
  return source;
}
