import { hasContent } from "../er7/delimiters.ts";
import { StoredSegment } from "../er7/stored_segment.ts";
import { ConfRepException } from "../exceptions.ts";
import type { Store } from "../store.ts";
import type { Plan } from "../validation/plan.ts";
import { blankSegment, isImplied } from "./constants.ts";

/** One repetition of an element. A view holds on to it, and so stays with its element when others are removed. */
export interface Repetition {
  /** Counted from 1; 0 once it is removed. */
  number: number;
  /** Whether `addX()` made it, so that it counts while it is still empty. */
  added: boolean;
}

/** Takes a repetition out of its list, and moves the later ones up. */
export function dropRepetition(list: Repetition[], number: number): void {
  const [dropped] = list.splice(number - 1, 1);
  if (dropped) dropped.number = 0;
  for (let index = number - 1; index < list.length; index++) list[index].number = index + 1;
}

/** What the branches of one message share. */
export interface Trunk {
  readonly store: Store;
  /** The segments that have no branch. */
  readonly strays: Set<StoredSegment>;
  /** Whether segments were added or removed, so that the text may no longer read as the branches say. */
  reshaped: boolean;
}

/**
 * One repetition of a group or segment, or the message itself. A branch exists as soon as it is navigated to, but has
 * a segment in the store only once something is written to it.
 *
 * @internal
 */
export class Branch implements Repetition {
  readonly trunk: Trunk;
  readonly plan: Plan;
  readonly parent: Branch | undefined;
  /** The index of its definition among the parent's. */
  readonly index: number;
  number: number;
  added = false;
  /** Set through `hold`. */
  segment: StoredSegment | undefined = undefined;
  /** How many segments the message has at or below it. */
  size = 0;
  /** Whether its segment is there only because its constants are. */
  implied = false;
  /** The repetitions of each child, by index: branches, or for a segment those of its fields that were viewed. */
  readonly #children: (Repetition[] | undefined)[] = [];

  constructor(trunk: Trunk, plan: Plan, parent?: Branch, index = 0, number = 1) {
    this.trunk = trunk;
    this.plan = plan;
    this.parent = parent;
    this.index = index;
    this.number = number;
  }

  get isSegment(): boolean {
    return this.plan.definition.kind === "segment";
  }

  /** The repetitions of a child so far. */
  repetitions(index: number): Repetition[] {
    return this.#children[index] ??= [];
  }

  /** The branches of a group's child so far. */
  branches(index: number): readonly Branch[] {
    return (this.#children[index] ?? []) as Branch[];
  }

  /** A repetition of a group's child. */
  child(index: number, number: number): Branch {
    const list = this.repetitions(index);
    while (list.length < number) {
      list.push(new Branch(this.trunk, this.plan.children[index], this, index, list.length + 1));
    }
    return list[number - 1] as Branch;
  }

  /** How many repetitions of a group's child there are, up to the last that is present or was added. */
  count(index: number): number {
    return this.branches(index).findLastIndex((branch) => branch.added || branch.size > 0) + 1;
  }

  /** The branches at or below this one that have a segment, in order. */
  present(found: Branch[] = []): Branch[] {
    if (this.segment) found.push(this);
    if (this.isSegment) return found;
    for (let index = 0; index < this.#children.length; index++) {
      for (const branch of this.branches(index)) branch.present(found);
    }
    return found;
  }

  /** The same from the last to the first, found as they are asked for. */
  *presentFromLast(): Generator<Branch> {
    if (this.segment) yield this;
    if (this.isSegment) return;
    for (let index = this.#children.length - 1; index >= 0; index--) {
      const branches = this.branches(index);
      for (let at = branches.length - 1; at >= 0; at--) {
        if (branches[at].size > 0) yield* branches[at].presentFromLast();
      }
    }
  }

  isEmpty(): boolean {
    return !this.#some(({ segment }) => hasContent(segment!.text.slice(3), this.trunk.store.delimiters));
  }

  /** Whether it has a segment that is there for more than its constants. */
  hasOwnContent(): boolean {
    return this.#some(({ implied }) => !implied);
  }

  /** Makes a segment of the store this branch's, or leaves the branch without one. */
  hold(segment: StoredSegment | undefined): void {
    const change = (segment ? 1 : 0) - this.size;
    this.segment = segment;
    this.size += change;
    for (let group = this.parent; group; group = group.parent) group.size += change;
  }

  /** The segment to write to. It is put in the message, with its constants, if it is not there yet. */
  write(): StoredSegment {
    if (!this.segment) {
      const { delimiters } = this.trunk.store;
      this.attach(new StoredSegment(this.plan.name, blankSegment(this.plan, delimiters), delimiters));
    }
    this.implied = false;
    return this.segment!;
  }

  /** Puts a segment in the message as this branch's, and with it what the groups that it opens imply. */
  attach(segment: StoredSegment): void {
    const opened: Branch[] = [];
    for (let group = this.parent; group?.size === 0; group = group.parent) opened.push(group);
    this.#insert(segment);
    for (const group of opened) group.addImplied();
  }

  /** Adds the required segments that their constants alone make whole. */
  addImplied(): void {
    this.plan.children.forEach((plan, index) => {
      if (!isImplied(plan) || this.branches(index).some(({ size }) => size > 0)) return;
      const branch = this.child(index, 1);
      if (!branch.isSegment) return branch.addImplied();
      const { delimiters } = this.trunk.store;
      branch.#insert(new StoredSegment(plan.name, blankSegment(plan, delimiters), delimiters));
      branch.implied = true;
    });
  }

  /** Starts the branch afresh. A message keeps its delimiters and what its constants imply. */
  clear(): void {
    this.#drop();
    this.#forgetAdded();
    if (this.parent) return;
    const { store, strays } = this.trunk;
    for (const stray of [...strays].reverse()) store.remove(stray);
    strays.clear();
    this.addImplied();
  }

  /**
   * Constants never keep a segment or group present by themselves, unless they alone make it whole and it has no other
   * repetition. What `addX()` made within it still counts, since its views may yet be written to.
   */
  dropIfOnlyImplied(): void {
    const { parent } = this;
    if (!parent || this.hasOwnContent()) return;
    const needed = isImplied(this.plan) &&
      !parent.branches(this.index).some((other) => other !== this && other.size > 0);
    if (this.size > 0 && !needed) this.#drop();
    else parent.dropIfOnlyImplied();
  }

  /** Throws if the branch, or a group that held it, was removed. */
  checkAttached(): void {
    if (this.number === 0) throw new ConfRepException(`${this.plan.label} was removed from its message`);
    this.parent?.checkAttached();
  }

  /** Takes every segment at or below this branch out of the message. MSH keeps its delimiters. */
  #drop(): void {
    const { store } = this.trunk;
    for (const branch of this.present().reverse()) {
      if (branch.segment === store.segments[0]) {
        branch.segment.reset(blankSegment(branch.plan, store.delimiters), store.delimiters);
        continue;
      }
      store.remove(branch.segment!);
      branch.hold(undefined);
      this.trunk.reshaped = true;
    }
    this.parent?.dropIfOnlyImplied();
  }

  /** Whether any branch at or below this one has a segment and passes the test. */
  #some(test: (branch: Branch) => boolean): boolean {
    if (this.size === 0) return false;
    if (this.isSegment) return test(this);
    return this.#children.some((_, index) => this.branches(index).some((branch) => branch.#some(test)));
  }

  #forgetAdded(): void {
    for (const repetition of this.#children.flatMap((list) => list ?? [])) {
      repetition.added = false;
      if (repetition instanceof Branch) repetition.#forgetAdded();
    }
  }

  #insert(segment: StoredSegment): void {
    this.checkAttached();
    const { store, strays } = this.trunk;
    const previous = this.#previousSegment();
    let index = previous ? store.segments.lastIndexOf(previous) + 1 : 0;
    // A stray segment stays with the one that it follows.
    while (strays.has(store.segments[index])) index++;
    store.insert(index, segment);
    this.hold(segment);
    this.trunk.reshaped = true;
  }

  #previousSegment(): StoredSegment | undefined {
    const { parent } = this;
    return parent && (parent.#lastSegmentBefore(this.index, this.number) ?? parent.#previousSegment());
  }

  #lastSegmentBefore(index: number, number: number): StoredSegment | undefined {
    for (let child = index; child >= 0; child--) {
      const branches = this.branches(child);
      for (let at = (child === index ? number - 1 : branches.length) - 1; at >= 0; at--) {
        const branch = branches[at];
        if (branch.size > 0) return branch.segment ?? branch.#lastSegmentBefore(branch.#children.length, 1);
      }
    }
  }
}
