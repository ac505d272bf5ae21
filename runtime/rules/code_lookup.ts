import { CodeSet } from "../validation/code_set.ts";
import { PLAIN } from "../validation/leaves.ts";
import type { PreparedProfile } from "../validation/plan.ts";
import { isSingle } from "./compile_selection.ts";
import type { Cursor } from "./cursor.ts";
import { FAIL, PASS, UNCHECKED, type Verdict } from "./evaluation.ts";
import type { CodeLocation, Coding, RulePath } from "./model.ts";

/** How an element stands to a coding. Where its locations differ, the one that comes first here counts. */
export const LISTED = 0, UNKNOWN = 1, WRONG_SYSTEM = 2, EXCLUDED = 3, UNLISTED = 4, BLOCKED = 5, NULLED = 6, EMPTY = 7;

function first(element: Cursor, path: RulePath): Cursor | undefined {
  return isSingle(path) ? element.find(path) : element.select(path)[0];
}

/** The part that a path of one step names; 0 for any other path. */
function partAt(path: RulePath | undefined): number {
  return path?.length === 1 && path[0].repetition === 1 ? path[0].position : 0;
}

const CODED_TYPES = ["CE", "CNE", "CWE"], ITSELF: CodeLocation[] = [{ code: [] }];

/** The locations of a coding in an element of a type. */
export function locationsIn({ locations, byType }: Coding, type: string, hasParts: boolean): CodeLocation[] {
  if (!byType) return locations;
  if (!hasParts) return ITSELF;
  return CODED_TYPES.includes(type) ? locations : locations.map(({ code }) => ({ code }));
}

/** Looks up the codes of elements in the value sets of one coding. */
export class CodeLookup {
  /** The sets that were supplied. One code alone is a set of one. */
  readonly sets: CodeSet[];
  readonly #coding: Coding;
  /** Whether a code that is not found may be in a set that was not supplied. */
  readonly #incomplete: boolean;
  /** The first location, where it is plainly parts of the element. `system` is 0 for none. */
  readonly #firstParts: { code: number; system: number } | undefined;

  constructor(coding: Coding, profile: PreparedProfile) {
    const { tables, code, system } = coding;
    this.sets = code === undefined
      ? tables.flatMap((id) => profile.table(id) ?? [])
      : [new CodeSet({ id: code, codes: [{ code, system }] })];
    this.#coding = coding;
    this.#incomplete = this.sets.length < tables.length;
    const [codePart, systemPart] = [coding.locations[0]?.code, coding.locations[0]?.system].map(partAt);
    const plain = codePart > 0 && (systemPart > 0 || !coding.locations[0].system);
    this.#firstParts = plain ? { code: codePart, system: systemPart } : undefined;
  }

  /** How an element stands. The evaluation is left looking at the part that is at fault. */
  standing(element: Cursor): number {
    const { evaluation } = element;
    let best = EMPTY, focus = element, rest: RulePath | undefined;
    if (element.isNull) return NULLED;
    if (this.#isListedAsWritten(element)) {
      evaluation.lookAt(element);
      return LISTED;
    }
    for (const location of locationsIn(this.#coding, element.plan?.type ?? "", !element.isLeaf)) {
      const code = first(element, location.code);
      const standing = code ? this.#standingAt(element, code, location.system) : evaluation.blocked ? BLOCKED : EMPTY;
      if (standing >= best) continue;
      best = standing;
      if (best === LISTED) break;
      rest = best === WRONG_SYSTEM ? location.system : undefined;
      focus = rest || !code ? element : code;
    }
    evaluation.lookAt(focus, rest);
    return best;
  }

  /** Whether an element holds a listed code. That a set is open does not count here. */
  test(element: Cursor): Verdict {
    const standing = this.standing(element);
    if (standing === BLOCKED) return element.evaluation.unreachable();
    return standing === LISTED || standing === NULLED ? PASS : standing === UNKNOWN ? UNCHECKED : FAIL;
  }

  /** Whether the first location, read in place, is sure to hold a listed code. It nearly always does. */
  #isListedAsWritten(element: Cursor): boolean {
    const { leaves } = element.evaluation, parts = this.#firstParts;
    if (!parts || element.leaf < 0 || element.isLeaf || leaves.textures[element.index] !== PLAIN) return false;
    const code = leaves.seek(element.leaf, element.level - 1, parts.code);
    const system = parts.system ? leaves.seek(element.leaf, element.level - 1, parts.system) : code;
    if (code < 0 || system < 0) return false;
    const { starts, ends } = leaves, systemStart = parts.system ? starts[system] : -1;
    for (let index = 0; index < this.sets.length; index++) {
      if (this.sets[index].names(element.text, starts[code], ends[code], systemStart, ends[system])) return true;
    }
    return false;
  }

  #standingAt(element: Cursor, code: Cursor, systemPath: RulePath | undefined): number {
    if (code.isNull) return NULLED;
    const { value } = code;
    const system = systemPath && (first(element, systemPath)?.value ?? "");
    let standing = UNLISTED;
    for (const set of this.sets) {
      if (set.lists(value, system)) return LISTED;
      if (set.lists(value)) standing = WRONG_SYSTEM;
      else if (set.excludes(value)) standing = Math.min(standing, EXCLUDED);
    }
    return this.#incomplete ? UNKNOWN : standing;
  }
}
