import type { RulePath } from "./model.ts";

/** Reads a path as IGAMT writes it, such as `3[*].1[1]` or `.`; `undefined` if it is none. `[1]` may be left out. */
export function parseRulePath(text: string): RulePath | undefined {
  const path: RulePath = [];
  if (text === ".") return path;
  for (const step of text.split(".")) {
    const [, position, repetition = "1"] = /^([1-9]\d{0,8})(?:\[([1-9]\d{0,8}|\*)\])?$/.exec(step) ?? [];
    if (!position) return undefined;
    path.push({ position: Number(position), ...repetition !== "*" && { repetition: Number(repetition) } });
  }
  return path;
}
