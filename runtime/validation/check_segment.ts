import { COMPONENT, FIELD, kindAt, REPETITION, SUBCOMPONENT, TEXT } from "../er7/delimiters.ts";
import type { Rule } from "../finding.ts";
import { describeLimit } from "../limits.ts";
import { at } from "../path.ts";
import type { RuleCheck } from "../rules/rule_check.ts";
import { requiredText, tooFewText, tooManyText, unsupportedText } from "./check_structure.ts";
import { constantFault, faultOfLength, lengthFault, valueFaults } from "./check_value.ts";
import type { Plan } from "./plan.ts";
import type { Report } from "./report.ts";

const QUOTE = 34;

/**
 * Checks the content of segments in one pass over their text. Nothing is split or copied until a value is in doubt.
 *
 * An element's `level` is the kind of separator that ends it: `REPETITION` for a field, `COMPONENT` or `SUBCOMPONENT`.
 * Each method takes the offset where its element starts, and returns the offset where it ends.
 */
export class SegmentCheck {
  readonly #report: Report;
  readonly #kinds: Uint8Array;
  readonly #rules: RuleCheck | undefined;
  #index = 0;
  #text = "";
  /** Whether the segment has an escape character, so that text on the wire may differ from the value. */
  #escaped = false;
  #field = 0;
  #repetition = 0;
  #component = 0;
  #subcomponent = 0;

  constructor(report: Report, rules?: RuleCheck) {
    this.#report = report;
    this.#rules = rules;
    this.#kinds = report.store.delimiters.kinds;
  }

  /** Checks the segment at an index. Without a plan, only its syntax is checked. */
  segment(index: number, plan: Plan | undefined): void {
    const { store } = this.#report;
    const segment = store.segments[index];
    if (!segment.name) return;
    const text = this.#text = segment.text;
    const { escape, encodingCharacters } = store.delimiters;
    const isHeader = segment.name === "MSH";
    let offset = isHeader ? this.#skip(4, FIELD) : 3;
    this.#index = index;
    this.#field = isHeader ? 2 : 0;
    this.#escaped = escape !== "" && text.includes(escape, offset);
    if (this.#escaped) this.#checkEscapes(offset);
    if (!plan || plan.open) return;
    const fields = plan.children;
    if (isHeader) {
      this.#checkDelimiters(fields[0], 1, store.delimiters.field);
      this.#checkDelimiters(fields[1], 2, encodingCharacters);
    }
    while (offset < text.length && !this.#report.full) {
      const field = fields[this.#field++];
      offset = this.#checkField(field?.mapping ? field.resolve(store, segment) : field, offset + 1);
    }
    this.#repetition = 1;
    while (this.#field < plan.requiredEnd) {
      const field = fields[this.#field++];
      if (field.required) this.#error("required", REPETITION, requiredText(field));
    }
  }

  #checkField(plan: Plan | undefined, start: number): number {
    const text = this.#text, kinds = this.#kinds;
    let present = 0;
    let reported = false;
    let offset = start;
    for (this.#repetition = 1;; this.#repetition++, offset++) {
      const content = this.#skipSeparators(offset, REPETITION);
      if (kindAt(text, content, kinds) !== TEXT) offset = content;
      else if (!plan || !plan.supported) return this.#refuse(plan, offset, REPETITION, FIELD);
      else {
        present++;
        if (this.#repetition > plan.max && !reported) {
          reported = true;
          this.#error("cardinality", REPETITION, tooManyText(plan), offset, this.#skip(offset, REPETITION));
        }
        offset = plan.hasRules ? this.#checkWithRules(plan, offset) : this.#checkElement(plan, offset, REPETITION);
      }
      if (kindAt(text, offset, kinds) === FIELD) break;
      if (this.#repetition === this.#report.limits.repetitions) return this.#refuseRepetitions(offset);
    }
    if (plan && present < plan.min) {
      this.#repetition = 1;
      if (present > 0) this.#error("cardinality", REPETITION, tooFewText(plan));
      else if (plan.required) this.#error("required", REPETITION, requiredText(plan));
    }
    return offset;
  }

  /** Checks a repetition of a field against the plan of its slice, and then against its rules. */
  #checkWithRules(plan: Plan, start: number): number {
    const segment = this.#rules?.segment(this.#index);
    if (!segment) return this.#checkElement(plan, start, REPETITION);
    const end = plan.rules?.sliced ? this.#skip(start, REPETITION) : this.#checkElement(plan, start, REPETITION);
    const field = segment.part(plan, this.#field, this.#repetition, start, end);
    if (plan.rules?.sliced) this.#checkElement(field.plan!, start, REPETITION);
    this.#rules!.checkElement(field);
    return end;
  }

  /** Checks an element that is present. */
  #checkElement(plan: Plan, start: number, level: number): number {
    if (plan.children.length === 0 || level === SUBCOMPONENT) return this.#checkLeaf(plan, start, level);
    if (this.#isNull(start, level)) return this.#skip(start, level);
    const end = this.#checkParts(plan, start, level - 1, 1);
    // Only escapes, nulls, astral characters and trailing separators make the length differ, and only downwards.
    if (end - start > plan.maxLength || plan.minLength > 1) {
      const fault = lengthFault(plan, this.#text.slice(start, end), this.#report.store.delimiters);
      if (fault) this.#error(fault.rule, level, fault.message, start, end);
    }
    return end;
  }

  /** Checks a composite's parts, from the one numbered `first`. `level` is that of the parts. */
  #checkParts(plan: Plan, start: number, level: number, first: number): number {
    const text = this.#text, kinds = this.#kinds, parts = plan.children;
    let offset = start;
    let number = first;
    for (;; number++, offset++) {
      const part = number <= parts.length ? parts[number - 1] : undefined;
      const content = this.#skipSeparators(offset, level);
      this.#enter(level, number);
      if (kindAt(text, content, kinds) !== TEXT) {
        if (part?.required) this.#error("required", level, requiredText(part));
        offset = content;
      } else if (!part || !part.supported) offset = this.#refuse(part, offset, level, level);
      else offset = this.#checkElement(part, offset, level);
      if (kindAt(text, offset, kinds) > level) break;
    }
    while (number < plan.requiredEnd) {
      const part = parts[number++];
      this.#enter(level, number);
      if (part.required) this.#error("required", level, requiredText(part));
    }
    return offset;
  }

  #checkLeaf(plan: Plan, start: number, level: number): number {
    const firstEnd = this.#skip(start, SUBCOMPONENT);
    const divided = kindAt(this.#text, firstEnd, this.#kinds) < level;
    if (!divided && this.#passesAsWritten(plan, start, firstEnd)) return firstEnd;
    const end = plan.open ? this.#skip(firstEnd, level) : firstEnd;
    if (end > start) {
      for (const fault of valueFaults(plan, this.#text.slice(start, end), this.#report.store)) {
        this.#error(fault.rule, level, fault.message, start, end);
      }
    } else if (plan.required) this.#error("required", level, requiredText(plan));
    return divided && !plan.open ? this.#refuseExtraParts(plan, firstEnd, level) : end;
  }

  /** Whether a leaf is sure to pass. If not, `valueFaults` decides. */
  #passesAsWritten(plan: Plan, start: number, end: number): boolean {
    const text = this.#text;
    if (end - start > plan.maxLength) return false;
    if (plan.minLength > 1 && (this.#escaped || !isLongEnough(text, start, end, plan.minLength))) return false;
    if (plan.format && !plan.format.test(text, start, end)) return false;
    const { constant, tables } = plan;
    if (constant === undefined && tables.length === 0) return true;
    if (this.#escaped && text.slice(start, end).includes(this.#report.store.delimiters.escape)) return false;
    if (constant !== undefined && !(constant.length === end - start && text.startsWith(constant, start))) return false;
    for (let index = 0; index < tables.length; index++) if (!tables[index].allows(text, start, end)) return false;
    return true;
  }

  /** Reports the parts after the first of a primitive. */
  #refuseExtraParts(plan: Plan, firstEnd: number, level: number): number {
    let offset = firstEnd;
    if (level === REPETITION) this.#component = 1;
    for (let inner = SUBCOMPONENT; inner < level; inner++) {
      if (kindAt(this.#text, offset, this.#kinds) === inner) offset = this.#checkParts(plan, offset + 1, inner, 2);
    }
    return offset;
  }

  /** Reports an element that is unsupported or has no plan, and skips to the next separator of kind `until`. */
  #refuse(plan: Plan | undefined, start: number, level: number, until: number): number {
    const end = this.#skip(start, until);
    const kind = level === REPETITION ? "field" : level === COMPONENT ? "component" : "subcomponent";
    if (plan) this.#error("not-supported", level, unsupportedText(plan), start, end);
    else this.#error("unexpected", level, `The profile has no place for this ${kind}`, start, end);
    return end;
  }

  #refuseRepetitions(offset: number): number {
    this.#repetition++;
    this.#error("syntax", REPETITION, `The field repeats past ${describeLimit(this.#report.limits, "repetitions")}`);
    return this.#skip(offset, FIELD);
  }

  /** MSH-1 and MSH-2 are taken as they stand, neither split nor unescaped. */
  #checkDelimiters(plan: Plan | undefined, field: number, value: string): void {
    if (!plan?.supported) return;
    const element = plan.hasRules ? this.#rules?.segment(this.#index)?.child(field, 1) : undefined;
    if (element) this.#rules!.checkElement(element);
    const length = faultOfLength(plan, value.length);
    if (length) this.#report.error("length", this.#index, at(field), length.message, value);
    if (plan.constant !== undefined && plan.constant !== value) {
      this.#report.error("constant", this.#index, at(field), constantFault(plan).message, value);
    }
  }

  /** Warns of each leaf with an odd number of escape characters. */
  #checkEscapes(start: number): void {
    const report = this.#report, text = this.#text, escape = report.store.delimiters.escape.charCodeAt(0);
    let position = at(this.#field), leafStart = start, unclosed = false;
    for (let offset = start; offset <= text.length; offset++) {
      const kind = kindAt(text, offset, this.#kinds);
      if (kind === TEXT) {
        if (text.charCodeAt(offset) === escape) unclosed = !unclosed;
        continue;
      }
      const { field, repetition, component, subcomponent } = position;
      if (unclosed) {
        const part = subcomponent || Number(kind === SUBCOMPONENT);
        report.add({
          severity: "warning",
          rule: "syntax",
          path: report.pathOf(
            this.#index,
            at(field, repetition, component || Number(part > 0 || kind === COMPONENT), part),
          ),
          line: report.store.lineOf(this.#index),
          message: "An escape is not closed; the text is kept as written",
          value: text.slice(leafStart, offset),
        });
      }
      if (kind === FIELD) position = at(field + 1);
      else if (kind === REPETITION) position = at(field, repetition + 1);
      else if (kind === COMPONENT) position = at(field, repetition, (component || 1) + 1);
      else position = at(field, repetition, component || 1, (subcomponent || 1) + 1);
      leafStart = offset + 1;
      unclosed = false;
    }
  }

  #isNull(start: number, level: number): boolean {
    const text = this.#text;
    return text.charCodeAt(start) === QUOTE && text.charCodeAt(start + 1) === QUOTE &&
      kindAt(text, this.#skipSeparators(start + 2, level), this.#kinds) !== TEXT;
  }

  /** The offset of the next separator of a kind or a higher one. */
  #skip(offset: number, level: number): number {
    const text = this.#text, kinds = this.#kinds;
    while (kindAt(text, offset, kinds) < level) offset++;
    return offset;
  }

  /** The offset of an element's first text, or of its end if it has only separators. */
  #skipSeparators(offset: number, level: number): number {
    for (;; offset++) {
      const kind = kindAt(this.#text, offset, this.#kinds);
      if (kind === TEXT || kind >= level) return offset;
    }
  }

  #enter(level: number, number: number): void {
    if (level === COMPONENT) this.#component = number;
    else this.#subcomponent = number;
  }

  #error(rule: Rule, level: number, message: string, start = 0, end = 0): void {
    if (this.#report.full) return;
    const component = level <= COMPONENT ? this.#component : 0;
    const position = at(this.#field, this.#repetition, component, level === SUBCOMPONENT ? this.#subcomponent : 0);
    const raw = this.#text.slice(start, end);
    const isLeaf = this.#skip(start, SUBCOMPONENT) >= end;
    this.#report.error(
      rule,
      this.#index,
      position,
      message,
      (isLeaf ? this.#report.store.decode(raw) : raw) || undefined,
    );
  }
}

/** Whether the text has at least `length` characters before any astral one, which would take two code units. */
function isLongEnough(text: string, start: number, end: number, length: number): boolean {
  if (end - start < length) return false;
  for (let offset = start; offset < start + length; offset++) if (text.charCodeAt(offset) >= 0xd800) return false;
  return true;
}
