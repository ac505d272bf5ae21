import { COMPONENT, FIELD, kindAt, REPETITION, SUBCOMPONENT, TEXT } from "../er7/delimiters.ts";
import { NULL } from "../er7/escape.ts";
import { at } from "../path.ts";
import type { Plan } from "../validation/plan.ts";
import type { Evaluation } from "./evaluation.ts";
import type { RulePath } from "./model.ts";

/** The levels above a field. Below them, a cursor's level is the kind of separator that ends it. */
export const SEGMENT = FIELD, GROUP = FIELD + 1;

const QUOTE = 34;
const NONE: readonly Cursor[] = [];

function before(text: string, separator: string): string {
  const end = separator ? text.indexOf(separator) : -1;
  return end < 0 ? text : text.slice(0, end);
}

/**
 * One occurrence of a group, segment or element, from which rules follow their paths. Below a segment it is two
 * offsets into the segment's text, made only when a path leads there.
 */
export class Cursor {
  readonly evaluation: Evaluation;
  readonly parent: Cursor | undefined;
  /** `undefined` for a part that the profile does not list. */
  readonly plan: Plan | undefined;
  readonly level: number;
  readonly position: number;
  readonly repetition: number;
  /** The index of the segment in the message; for a group, that of its first segment. */
  index: number;
  text: string;
  start = 0;
  end = 0;
  /** The occurrences of a group's children, by position less one. */
  members: (Cursor[] | undefined)[] | undefined = undefined;
  /** The offset at which each field or part starts, then one past the end of the last. */
  #starts: number[] | undefined = undefined;
  /** Rules tend to ask for the same child several times running. */
  #latest: Cursor | undefined = undefined;
  #latestList: readonly Cursor[] = NONE;

  constructor(
    evaluation: Evaluation,
    parent: Cursor | undefined,
    plan: Plan | undefined,
    level: number,
    position: number,
    repetition: number,
  ) {
    this.evaluation = evaluation;
    this.parent = parent;
    this.plan = plan;
    this.level = level;
    this.position = position;
    this.repetition = repetition;
    this.index = parent ? parent.index : 0;
    this.text = parent ? parent.text : "";
  }

  /** Whether it has one value, and no parts that the profile lists. */
  get isLeaf(): boolean {
    return this.level < SEGMENT && (this.plan === undefined || this.plan.children.length === 0);
  }

  get isNull(): boolean {
    const { text, start } = this;
    return text.charCodeAt(start) === QUOTE && text.startsWith(NULL, start) &&
      !this.#hasContent(start + NULL.length, this.end);
  }

  /** The plain text of the first leaf. The HL7 null reads as `""`, as it does in NIST's validator. */
  get value(): string {
    const raw = this.text.slice(this.start, this.end);
    if (this.#holdsDelimiters) return raw;
    const { store } = this.evaluation.report, { component, subcomponent } = store.delimiters;
    const first = this.level === REPETITION ? before(raw, component) : raw;
    return store.decode(this.level === SUBCOMPONENT ? first : before(first, subcomponent));
  }

  /** What a finding gives as its value. */
  get data(): string | undefined {
    if (this.level >= SEGMENT) return undefined;
    return (this.isLeaf ? this.value : this.text.slice(this.start, this.end)) || undefined;
  }

  /** What a finding gives as its path: for a group that of its first segment, and for what is absent its name. */
  get path(): string {
    const { report } = this.evaluation;
    if (this.level >= SEGMENT) return this.end > 0 ? report.pathOf(this.index) : this.plan?.name ?? "";
    const component = this.level === SUBCOMPONENT ? this.parent! : this.level === COMPONENT ? this : undefined;
    const field = component ? component.parent! : this;
    const subcomponent = this.level === SUBCOMPONENT ? this.position : 0;
    return report.pathOf(this.index, at(field.position, field.repetition, component?.position, subcomponent));
  }

  /** The number of the last child that may be present. */
  get width(): number {
    return this.members ? this.members.length : (this.#starts ?? this.#split()).length - 1;
  }

  /** One repetition of a child, if it is present. */
  child(position: number, repetition: number): Cursor | undefined {
    if (position === 0) return this.parent;
    if (this.level === GROUP) return this.members?.[position - 1]?.[repetition - 1];
    const latest = this.#latest;
    if (latest && latest.position === position && latest.repetition === repetition) return latest;
    if (!this.#mayHave(position)) return undefined;
    let start = this.#starts![position - 1], end = this.#starts![position] - 1;
    if (this.#repeats(position)) {
      for (let skipped = 1; skipped < repetition && start <= end; skipped++) {
        start = this.#repetitionEnd(start, end) + 1;
      }
      end = this.#repetitionEnd(start, end);
      if (!this.#hasContent(start, end)) return undefined;
    } else if (repetition > 1) return undefined;
    // MSH-1 has no separator after it.
    else if (position === 1 && this.#isHeader) end++;
    return this.#latest = this.part(this.#planOf(position), position, repetition, start, end);
  }

  /** The repetitions of a child that are present. */
  children(position: number): readonly Cursor[] {
    if (this.level === GROUP && position > 0) return this.members?.[position - 1] ?? NONE;
    if (position === 0 || !this.#repeats(position)) {
      const only = this.child(position, 1);
      return only ? [only] : NONE;
    }
    if (this.#latestList !== NONE && this.#latestList[0]?.position === position) return this.#latestList;
    if (!this.#mayHave(position)) return NONE;
    const plan = this.#planOf(position), last = this.#starts![position] - 1, found: Cursor[] = [];
    const most = this.evaluation.report.limits.repetitions;
    for (let start = this.#starts![position - 1], number = 1; start <= last && number <= most; number++) {
      const end = this.#repetitionEnd(start, last);
      if (this.#hasContent(start, end)) found.push(this.part(plan, position, number, start, end));
      start = end + 1;
    }
    return this.#latestList = found;
  }

  /** Whether any repetition of a child is present. */
  has(position: number): boolean {
    return this.level === GROUP ? this.members?.[position - 1] !== undefined : this.#mayHave(position);
  }

  /** The element at a path that names every repetition on its way. */
  find(path: RulePath): Cursor | undefined {
    this.evaluation.blocked = false;
    if (path.length === 0) return this;
    let found = this.child(path[0].position, path[0].repetition!);
    for (let step = 1; found && step < path.length; step++) {
      found = found.child(path[step].position, path[step].repetition!);
    }
    return found;
  }

  /** The elements at a path, in order. */
  select(path: RulePath): readonly Cursor[] {
    this.evaluation.blocked = false;
    const found: Cursor[] = [];
    this.#collect(path, 0, found);
    return found;
  }

  /** The place of a path for a finding, present or not. It takes the repetitions in `preferred` where it can. */
  locate(path: RulePath, preferred: readonly Cursor[] = NONE): Cursor {
    if (path.length === 0) return this;
    const [{ position, repetition }, ...rest] = path;
    const child = preferred.find((cursor) => cursor.parent === this && cursor.position === position) ??
      (repetition ? this.child(position, repetition) : this.children(position)[0]);
    if (child) return child.locate(rest, preferred);
    const plan = this.plan?.children[position - 1];
    if (position === 0 || this.level === SUBCOMPONENT || (this.level === GROUP && !plan)) return this;
    const absent = new Cursor(this.evaluation, this, plan, this.level - 1, position, repetition ?? 1);
    return this.level === GROUP ? absent : absent.locate(rest);
  }

  /** Adds to a group the next occurrence of a child, which starts with the segment at an index. */
  addMember(plan: Plan, level: number, position: number, index: number): Cursor {
    const siblings = (this.members ??= new Array(this.plan?.children.length ?? 0))[position - 1] ??= [];
    const member = new Cursor(this.evaluation, this, plan, level, position, siblings.length + 1);
    member.index = index;
    member.text = this.evaluation.report.store.segments[index].text;
    member.end = member.text.length;
    return siblings[siblings.length] = member.#sliced();
  }

  /** The cursor of a child that stands between two offsets, with the plan of its slice if it has one. */
  part(plan: Plan | undefined, position: number, repetition: number, start: number, end: number): Cursor {
    const part = new Cursor(this.evaluation, this, plan, this.level - 1, position, repetition);
    part.start = start;
    part.end = end;
    return part.#sliced();
  }

  /** This occurrence under the plan of its slice; itself where no slice applies. */
  #sliced(): Cursor {
    const plan = this.plan?.rules?.sliced && this.plan.rules.sliceFor(this);
    if (!plan) return this;
    const { index, text, start, end } = this;
    const slice = new Cursor(this.evaluation, this.parent, plan, this.level, this.position, this.repetition);
    return Object.assign(slice, { index, text, start, end });
  }

  #collect(path: RulePath, step: number, found: Cursor[]): void {
    if (step === path.length) return void found.push(this);
    const { position, repetition } = path[step];
    if (repetition === undefined) {
      for (const child of this.children(position)) child.#collect(path, step + 1, found);
      return;
    }
    const child = this.child(position, repetition);
    if (child) child.#collect(path, step + 1, found);
  }

  get #isHeader(): boolean {
    return this.level === SEGMENT && this.plan!.name === "MSH";
  }

  /** MSH-1 and MSH-2 are taken as they stand. */
  get #holdsDelimiters(): boolean {
    return this.position <= 2 && this.level === REPETITION && this.parent!.#isHeader;
  }

  #repeats(position: number): boolean {
    return this.level === SEGMENT && (position > 2 || !this.#isHeader);
  }

  #planOf(position: number): Plan | undefined {
    const plan = this.plan?.children[position - 1];
    if (!plan?.mapping) return plan;
    const { store } = this.evaluation.report;
    return plan.resolve(store, store.segments[this.index]);
  }

  /** Whether a field or part has any content. */
  #mayHave(position: number): boolean {
    const { plan } = this;
    if (this.level < SEGMENT && plan && plan.children.length === 0 && !plan.open) {
      this.evaluation.blocked = true;
      return false;
    }
    const starts = this.#starts ?? this.#split();
    if (position >= starts.length) return false;
    return this.#hasContent(starts[position - 1], starts[position] - 1) || (position <= 2 && this.#isHeader);
  }

  #split(): number[] {
    const { start, end, level } = this, { field, component, subcomponent } = this.evaluation.report.store.delimiters;
    const separator = level === SEGMENT
      ? field
      : level === REPETITION
      ? component
      : level === COMPONENT && subcomponent;
    // The separator after "MSH" is itself MSH-1.
    const starts = level < SEGMENT ? [start] : this.#isHeader ? [3] : [];
    if (separator) {
      // The platform's search is much faster than a loop, and within a slice it cannot run past the element.
      const own = this.text.slice(start, end);
      for (let offset = own.indexOf(separator); offset >= 0; offset = own.indexOf(separator, offset + 1)) {
        starts.push(start + offset + 1);
      }
    }
    starts.push(end + 1);
    return this.#starts = starts;
  }

  #repetitionEnd(start: number, last: number): number {
    const { repetition } = this.evaluation.report.store.delimiters;
    const offset = repetition ? this.text.indexOf(repetition, start) : -1;
    return offset < 0 || offset > last ? last : offset;
  }

  #hasContent(start: number, end: number): boolean {
    const { text } = this, { kinds } = this.evaluation.report.store.delimiters;
    for (let offset = start; offset < end; offset++) if (kindAt(text, offset, kinds) === TEXT) return true;
    return false;
  }
}
