import type { Table } from "../profile.ts";

function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let offset = start; offset < end; offset++) hash = (Math.imul(hash, 31) + text.charCodeAt(offset)) & 0x3fffffff;
  return hash;
}

/** A table prepared for look-up within a segment's text, so that a code that passes is never copied out of it. */
export class CodeSet {
  readonly table: Table;
  /** The allowed codes, by hash. */
  readonly #listed = new Map<number, string[]>();
  readonly #excluded = new Set<string>();
  readonly #patterns: RegExp[] = [];

  constructor(table: Table) {
    this.table = table;
    for (const { code, pattern, excluded } of table.codes) {
      if (excluded) this.#excluded.add(code);
      else if (pattern) this.#patterns.push(new RegExp(`^(?:${pattern})$`));
      else {
        const hash = hashOf(code, 0, code.length);
        this.#listed.set(hash, [...this.#listed.get(hash) ?? [], code]);
      }
    }
  }

  /** Whether the table allows the plain text between two offsets. */
  allows(text: string, start: number, end: number): boolean {
    const candidates = this.#listed.get(hashOf(text, start, end));
    if (candidates) {
      for (const code of candidates) if (code.length === end - start && text.startsWith(code, start)) return true;
    }
    const value = text.slice(start, end);
    return !this.#excluded.has(value) && (!!this.table.open || this.#patterns.some((pattern) => pattern.test(value)));
  }
}
