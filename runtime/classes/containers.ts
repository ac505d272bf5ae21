/**
 * The base classes of groups and segments: thin views over a {@linkcode Branch}.
 *
 * @module
 */
import { ConfRepException } from "../exceptions.ts";
import { describeLimit } from "../limits.ts";
import type { ChildDefinition } from "../profile.ts";
import { UNLIMITED } from "../validation/plan.ts";
import { type Branch, dropRepetition, type Repetition } from "./branch.ts";
import { constantsOf, isImplied } from "./constants.ts";
import { dropIfBlank, FIRST, Spot } from "./spot.ts";

/**
 * The class of a child's view. Each kind of container knows what its children are constructed from.
 *
 * @internal
 */
export type ViewClass<View> = new (source: never) => NoInfer<View>;

let branchOf: (container: Container) => Branch;

/** A message, group or segment. */
export abstract class Container {
  readonly #branch: Branch;

  static {
    branchOf = (container) => container.#branch;
  }

  /** Groups and segments are reached through the accessors of a message, not constructed. */
  constructor(branch: Branch) {
    this.#branch = branch;
  }

  /** Whether the message has nothing here. */
  isEmpty(): boolean {
    return this.#branch.isEmpty();
  }

  /** Removes the content from the message. */
  clear(): void {
    this.#branch.clear();
  }

  /** A repetition of the child at a position, both counted from 1. */
  protected child<View>(position: number, View: ViewClass<View>, rep = 1): View {
    if (rep !== 1) this.#checkRepetition(position - 1, rep);
    return this.#view(position - 1, View, rep);
  }

  /** Every repetition that the message has, even those past the profile's maximum. */
  protected all<View>(position: number, View: ViewClass<View>): View[] {
    return Array.from({ length: this.#count(position - 1) }, (_, index) => this.#view(position - 1, View, index + 1));
  }

  /** A new repetition after the last, or in place of one that only its constants made. */
  protected add<View>(position: number, View: ViewClass<View>): View {
    const count = this.#count(position - 1);
    const rep = count === 1 && this.#isPlaceholder(position - 1) ? 1 : count + 1;
    const view = this.child(position, View, rep);
    this.#repetition(position - 1, rep).added = true;
    return view;
  }

  /** Removes a repetition, so that later ones move up. */
  protected remove(position: number, rep: number): void {
    const branch = this.#branch, index = position - 1;
    branch.checkAttached();
    if (!Number.isInteger(rep) || rep < 1 || rep > this.#count(index)) return this.#checkRepetition(index, rep);
    if (branch.isSegment) branch.segment?.removeRepetition(position, rep);
    else branch.child(index, rep).clear();
    dropRepetition(branch.repetitions(index), rep);
    if (branch.isSegment) dropIfBlank(branch);
  }

  #view<View>(index: number, View: ViewClass<View>, rep: number): View {
    const branch = this.#branch;
    if (!branch.isSegment) return new View(branch.child(index, rep) as never);
    const plan = branch.plan.children[index];
    return new View(new Spot(branch, plan, index + 1, plan.max === 1 ? FIRST : this.#repetition(index, rep)) as never);
  }

  #repetition(index: number, rep: number): Repetition {
    if (!this.#branch.isSegment) return this.#branch.child(index, rep);
    const list = this.#branch.repetitions(index);
    while (list.length < rep) list.push({ number: list.length + 1, added: false });
    return list[rep - 1];
  }

  #count(index: number): number {
    const branch = this.#branch;
    if (!branch.isSegment) return branch.count(index);
    const list = branch.repetitions(index), written = branch.segment?.repetitions(index + 1).length ?? 0;
    for (let count = list.length; count > written; count--) if (list[count - 1].added) return count;
    return written;
  }

  /** Whether a child's first repetition is one that nobody asked for or sent. */
  #isPlaceholder(index: number): boolean {
    const branch = this.#branch, { segment } = branch, plan = branch.plan.children[index];
    if (!isImplied(plan) || this.#repetition(index, 1).added) return false;
    if (!segment) return !branch.child(index, 1).hasOwnContent();
    return segment.line === 0 && segment.repetitions(index + 1)[0] === constantsOf(plan, branch.trunk.store.delimiters);
  }

  #checkRepetition(index: number, rep: number): void {
    const { plan, trunk: { store: { limits } } } = this.#branch;
    const { label, max } = plan.children[index];
    if (Number.isInteger(rep) && rep >= 1 && rep <= Math.min(max, limits.repetitions)) return;
    const name = this.#branch.isSegment ? `${plan.name}-${index + 1} ${label}` : label;
    const given = typeof rep === "number" ? `repetition ${rep}` : "such repetition";
    const last = max === UNLIMITED || max > limits.repetitions ? describeLimit(limits, "repetitions") : max;
    throw new ConfRepException(`${name} has no ${given}: they count from 1 to ${last}`);
  }
}

/** A segment group. */
export abstract class Group extends Container {
  /** The fewest repetitions. */
  getMinReps(): number {
    return (branchOf(this).plan.definition as ChildDefinition).min;
  }

  /** The most repetitions; `Infinity` when unbounded. */
  getMaxReps(): number {
    return (branchOf(this).plan.definition as ChildDefinition).max;
  }
}

/** A segment. */
export abstract class Segment extends Group {
  /** Puts the segment in the message even though nothing is set in it, as one with only constants needs. */
  include(): void {
    branchOf(this).write();
  }
}
