import type { Code, Table } from "../profile.ts";
import { Pattern } from "../rules/pattern.ts";

function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let offset = start; offset < end; offset++) hash = (Math.imul(hash, 31) + text.charCodeAt(offset)) & 0x3fffffff;
  return hash;
}

/** A table prepared for look-up within a segment's text, so that a code that passes is never copied out of it. */
export class CodeSet {
  readonly table: Table;
  /** The allowed codes, by hash. */
  readonly #listed = new Map<number, Code[]>();
  readonly #excluded = new Set<string>();
  /** The entries that stand for many codes. */
  readonly #families: { entry: Code; pattern: Pattern }[] = [];

  constructor(table: Table) {
    this.table = table;
    for (const entry of table.codes) {
      if (entry.pattern) this.#families.push({ entry, pattern: new Pattern(entry.pattern) });
      else if (entry.excluded) this.#excluded.add(entry.code);
      else {
        const hash = hashOf(entry.code, 0, entry.code.length);
        this.#listed.set(hash, [...this.#listed.get(hash) ?? [], entry]);
      }
    }
  }

  /** Whether the table allows the plain text between two offsets. */
  allows(text: string, start: number, end: number): boolean {
    const candidates = this.#listed.get(hashOf(text, start, end));
    if (candidates) {
      for (const { code } of candidates) if (code.length === end - start && text.startsWith(code, start)) return true;
    }
    const value = text.slice(start, end);
    return this.table.open ? !this.excludes(value) : this.lists(value);
  }

  /** Whether the table lists a code as allowed: under a coding system, where both name one. */
  lists(value: string, system?: string): boolean {
    const fits = (entry: Code) => system === undefined || entry.system === undefined || entry.system === system;
    if (this.#listed.get(hashOf(value, 0, value.length))?.some((entry) => entry.code === value && fits(entry))) {
      return true;
    }
    return this.#families.some(({ entry, pattern }) => !entry.excluded && fits(entry) && pattern.matches(value)) &&
      !this.excludes(value);
  }

  /** Whether the table forbids a code. */
  excludes(value: string): boolean {
    return this.#excluded.has(value) ||
      this.#families.some(({ entry, pattern }) => entry.excluded && pattern.matches(value));
  }
}
