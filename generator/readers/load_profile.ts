import { ConfProfileException } from "../../runtime/exceptions.ts";
import { describeLimit, resolveLimits } from "../../runtime/limits.ts";
import type { Profile } from "../../runtime/profile.ts";
import { fileInfo, pathOf, readBytes } from "../files.ts";
import type { Source } from "./document.ts";
import { type ProfileOptions, readProfile } from "./parse_profile.ts";

/**
 * Reads a profile from a file. It needs permission to read that file and the table files.
 *
 * @throws {ConfProfileException} If a file is missing, or cannot be read as a profile or as tables.
 */
export async function loadProfile(path: string | URL, options: ProfileOptions<string | URL> = {}): Promise<Profile> {
  const limits = resolveLimits(options.limits);
  const load = async (location: string | URL): Promise<Source> => {
    const file = pathOf(location);
    const info = await fileInfo(file);
    if (!info) throw new ConfProfileException("The file does not exist", { file });
    if (info.isDirectory) throw new ConfProfileException("Expected a file, found a folder", { file });
    if (info.size > limits.profileBytes) {
      throw new ConfProfileException(`The file is larger than ${describeLimit(limits, "profileBytes")}`, { file });
    }
    return { file, content: await readBytes(file) };
  };
  const source = await load(path);
  return readProfile([source], { ...options, tables: await Promise.all(options.tables?.map(load) ?? []) });
}
