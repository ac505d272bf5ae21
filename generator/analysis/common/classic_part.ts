import type { Definition, ElementDefinition, Profile, Table } from "../../../runtime/profile.ts";
import { toClassicXml } from "../../emitters/classic_xml.ts";
import { withStandardMappings } from "../../readers/elements.ts";
import { parseProfile } from "../../readers/parse_profile.ts";
import { withStatedValues } from "../fixed_values.ts";

/** As much of a profile as the classic format can hold: no rules, but for the constants that its statements fix. */
export function classicPart(profile: Profile): Profile {
  const done = new Map<readonly Definition[], Definition[]>();
  const strip = <Parent extends Definition>(parent: Parent): Parent => {
    if (!done.has(parent.children)) {
      const children = parent.children.map(strip);
      const isSegment = parent.kind === "segment";
      done.set(
        parent.children,
        isSegment ? withStandardMappings(parent.name, children as ElementDefinition[]) : children,
      );
    }
    return { ...parent, rules: undefined, mapping: undefined, children: done.get(parent.children) };
  };
  return { ...profile, messages: profile.messages.map(withStatedValues).map(strip), tables: classicTables(profile) };
}

/** The tables less each pattern that would read back as something else, so that they allow nothing new. */
function classicTables(profile: Profile): Table[] {
  const codes = profile.tables.flatMap((table) => table.codes.filter(({ pattern }) => pattern));
  const messages = [{ ...profile.messages[0], children: [] }];
  const [read] = parseProfile(toClassicXml({ ...profile, messages, tables: [{ id: "patterns", codes }] })).tables;
  const patterns = new Map(read?.codes.map(({ code, pattern }) => [code, pattern]));
  return profile.tables.map((table) => ({
    ...table,
    codes: table.codes.filter(({ code, pattern }) => !pattern || patterns.get(code) === pattern),
  }));
}
