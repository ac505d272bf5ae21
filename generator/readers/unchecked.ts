import { type Definition, isSupported, type Profile, type ProfileNote } from "../../runtime/profile.ts";

/** The missing tables and prose conditions of a profile's supported elements, each once. */
export function listUnchecked(profile: Profile, file: string | undefined): ProfileNote[] {
  const supplied = new Set(profile.tables.map(({ id }) => id));
  const notes = new Map<string, ProfileNote>();
  const seen = new Set<readonly Definition[]>();
  const add = (kind: string, message: string, { line }: Definition) => {
    if (!notes.has(message)) notes.set(message, { kind, message, file, line });
  };
  const visit = (definition: Definition): void => {
    if (definition.kind !== "message") {
      if (!isSupported(definition)) return;
      const name = JSON.stringify(definition.name);
      if (definition.notes?.predicate) {
        add("predicate", `The predicate of ${name} is prose, so only its usage is checked`, definition);
      } else if (definition.usage === "C" || definition.usage === "CE") {
        add("predicate", `${name} is conditional but has no predicate, so it is taken as optional`, definition);
      }
    }
    for (const id of "tables" in definition ? definition.tables ?? [] : []) {
      if (!supplied.has(id)) add("table", `Table ${id} was not supplied, or has no codes`, definition);
    }
    if (seen.has(definition.children)) return;
    seen.add(definition.children);
    definition.children.forEach(visit);
  };
  profile.messages.forEach(visit);
  return [...notes.values()];
}
