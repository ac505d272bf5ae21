import { changeDelimiters } from "../er7/change_delimiters.ts";
import { hasContent } from "../er7/delimiters.ts";
import { encodeValue } from "../er7/escape.ts";
import { StoredSegment } from "../er7/stored_segment.ts";
import { ConfDataException, ConfRepException } from "../exceptions.ts";
import { at, formatPath, partOf, type Position } from "../path.ts";
import { faultOfLength, lengthFault, trimSeparators, valueFaults } from "../validation/check_value.ts";
import type { Plan } from "../validation/plan.ts";
import type { Branch, Repetition } from "./branch.ts";
import { blankSegment, constantsOf, impliedText, isImplied } from "./constants.ts";
import { expectedText, toText } from "./to_text.ts";

/**
 * Where a field, component or subcomponent is, whether or not the message has it.
 *
 * @internal
 */
export class Spot {
  readonly branch: Branch;
  readonly plan: Plan;
  readonly #repetition: Repetition;
  readonly #parent: Spot | undefined;
  /** The field's number, or the part's within its parent. */
  readonly #number: number;
  /** The type that a `varies` field is viewed as. */
  readonly #viewedAs: string | undefined;

  constructor(branch: Branch, plan: Plan, number: number, repetition: Repetition, parent?: Spot, viewedAs?: string) {
    this.branch = branch;
    this.plan = plan;
    this.#number = number;
    this.#repetition = repetition;
    this.#parent = parent;
    this.#viewedAs = viewedAs;
  }

  get position(): Position {
    return this.#parent ? partOf(this.#parent.position, this.#number) : at(this.#number, this.#repetition.number);
  }

  part(number: number): Spot {
    const plan = this.plan.children[number - 1] ?? this.#refuse(`${this.plan.label} has no part ${number} here`);
    return new Spot(this.branch, plan, number, this.#repetition, this);
  }

  /** The wire text; empty when absent. */
  read(): string {
    return this.branch.segment?.read(this.position) ?? "";
  }

  value(): string | null | undefined {
    const { segment, trunk } = this.branch;
    return segment && trunk.store.value(segment, this.position);
  }

  /** The type that the segment gives a `varies` field. */
  typeName(): string | undefined {
    const { mapping } = this.plan;
    return mapping && (this.#sibling(mapping.reference).value() ?? undefined);
  }

  /** A `varies` field as one type. */
  as(type: string): Spot {
    const { segment, trunk } = this.branch;
    this.#checkType(type);
    const plan = segment && this.typeName() ? this.plan.resolve(trunk.store, segment) : this.plan.variant(type);
    if (!plan) this.#refuse(`${this.plan.label} cannot have the type ${type}`);
    return new Spot(this.branch, plan, this.#number, this.#repetition, this.#parent, type);
  }

  setValue(value: unknown): void {
    const { store } = this.branch.trunk;
    if (this.#holdsDelimiters()) return this.#setDelimiters(value);
    const whole = this.#resolved();
    if (value === "") return this.clear();
    // Text for a composite goes to its first leaf, and the other parts stay.
    if (value !== null && whole.plan.children.length > 0) return whole.part(1).setValue(value);
    const text = toText(whole.plan, value, whole.#room());
    if (text === undefined) this.#refuse(expectedText(whole.plan));
    const raw = encodeValue(text, store.delimiters);
    whole.#check(raw);
    const { field, repetition, component } = this.position;
    this.#write(
      raw,
      text !== null && whole.plan.open
        ? at(field, repetition, component || 1, this.#depth() > 1 ? this.#number : 1)
        : undefined,
    );
  }

  setRaw(raw: string): void {
    if (this.#holdsDelimiters()) return this.#setDelimiters(raw);
    const { store } = this.branch.trunk;
    try {
      store.checkRaw(raw, this.position, "");
    } catch (error) {
      // Finding the path takes a search of the message.
      throw new ConfDataException(this.#path() + (error as Error).message);
    }
    if (!hasContent(raw, store.delimiters)) return this.clear();
    this.#resolved().#check(raw);
    this.#write(raw);
  }

  clear(): void {
    if (this.#holdsDelimiters()) this.#refuse("the delimiters cannot be cleared");
    this.#checkAttached();
    const { segment } = this.branch;
    if (!segment || this.read() === "") return;
    const { delimiters } = this.branch.trunk.store;
    segment.write(this.position, this.#parent && this.plan.required ? impliedText(this.plan, delimiters) : "");
    // Constants never keep an optional parent present by themselves.
    for (let spot = this.#parent; spot; spot = spot.#parent) {
      const stays = spot.#parent && isImplied(spot.plan);
      if (!stays && spot.#holdsOnlyConstants()) segment.write(spot.position, "");
    }
    const { plan, position: { field } } = this.#field();
    // The last repetition of a required field leaves its constants behind.
    if (plan.required && segment.repetitions(field).length === 0) {
      segment.write(at(field), impliedText(plan, delimiters));
    }
    dropIfBlank(this.branch);
  }

  #write(raw: string, position = this.position): void {
    this.#checkAttached();
    const field = this.#field();
    if (field.#viewedAs) field.#announceType(field.#viewedAs);
    const segment = this.branch.write();
    if (this.#parent) this.#parent.#open();
    segment.write(position, raw);
  }

  /** Writes the constants of a composite that is about to become present. */
  #open(): void {
    if (this.#parent) this.#parent.#open();
    const { delimiters } = this.branch.trunk.store;
    const constants = constantsOf(this.plan, delimiters);
    if (constants && !hasContent(this.read(), delimiters)) this.branch.segment!.write(this.position, constants);
  }

  /** Throws unless the wire text has the length, format and table of the element and of its parts. */
  #check(raw: string): void {
    const { store } = this.branch.trunk;
    const { delimiters } = store;
    const { plan } = this;
    const text = trimSeparators(raw, delimiters);
    const separator = [delimiters.component, delimiters.subcomponent][this.#depth()];
    if (plan.children.length === 0 || text === '""') {
      const divided = [delimiters.component, delimiters.subcomponent].some((part) => part && text.includes(part));
      if (divided && !plan.open) this.#refuse(`${plan.label} has no parts; escape the separator`);
      const [fault] = valueFaults(plan, text, store);
      return fault && this.#refuse(fault.message);
    }
    const fault = lengthFault(plan, text, delimiters);
    if (fault) this.#refuse(fault.message);
    (separator ? text.split(separator) : [text]).forEach((piece, index) => {
      if (hasContent(piece, delimiters)) this.part(index + 1).#check(piece);
    });
  }

  #checkType(type: string): void {
    const { mapping } = this.#declared();
    const named = mapping && this.#sibling(mapping.reference).value();
    if (named && named !== type) {
      this.#refuse(`${this.branch.plan.name}-${mapping.reference} names another type than ${type}; see getType()`);
    }
  }

  /** Writing a `varies` field as a type names that type in the segment. */
  #announceType(type: string): void {
    this.#checkType(type);
    const { mapping } = this.#declared();
    if (!mapping || !this.branch.plan.children[mapping.reference - 1]?.supported) return;
    const reference = this.#sibling(mapping.reference);
    if (!reference.value()) reference.setValue(type);
  }

  #setDelimiters(value: unknown): void {
    const fault = typeof value === "string" ? faultOfLength(this.plan, value.length) : undefined;
    if (fault) this.#refuse(fault.message);
    changeDelimiters(this.branch.trunk.store, this.#number, value);
  }

  /** This spot, with the type that the segment gives it if it varies. */
  #resolved(): Spot {
    const { segment, trunk } = this.branch;
    if (!this.plan.mapping) return this;
    // An absent segment is about to get its constants, which may name the type.
    const { name } = this.branch.plan, { delimiters } = trunk.store;
    const source = segment ?? new StoredSegment(name, blankSegment(this.branch.plan, delimiters), delimiters);
    return new Spot(this.branch, this.plan.resolve(trunk.store, source), this.#number, this.#repetition);
  }

  /** The plan of the field as the segment declares it, before any type is chosen. */
  #declared(): Plan {
    return this.#parent ? this.plan : this.branch.plan.children[this.#number - 1];
  }

  #sibling(field: number): Spot {
    return new Spot(this.branch, this.branch.plan.children[field - 1] ?? this.plan, field, FIRST);
  }

  #field(): Spot {
    return this.#parent ? this.#parent.#field() : this;
  }

  #depth(): number {
    return this.#parent ? this.#parent.#depth() + 1 : 0;
  }

  #room(): number {
    return Math.min(this.plan.maxLength, this.#parent ? this.#parent.#room() : Infinity);
  }

  #holdsDelimiters(): boolean {
    return !this.#parent && this.#number <= 2 && this.branch.plan.name === "MSH";
  }

  #holdsOnlyConstants(): boolean {
    const { delimiters } = this.branch.trunk.store;
    return trimSeparators(this.read(), delimiters) === constantsOf(this.plan, delimiters);
  }

  #checkAttached(): void {
    this.branch.checkAttached();
    if (this.#repetition.number === 0) {
      throw new ConfRepException(`${this.#field().plan.label} was removed from its segment`);
    }
  }

  #path(): string {
    const { plan, segment, trunk } = this.branch;
    return formatPath(plan.name, segment ? trunk.store.named(plan.name).indexOf(segment) + 1 : 1, this.position);
  }

  #refuse(cause: string): never {
    throw new ConfDataException(`${this.#path()}: ${cause}`);
  }
}

/** The repetition of every field that does not repeat. */
export const FIRST: Repetition = Object.freeze({ number: 1, added: false });

/** Takes a segment out once nothing but its constants is left, unless those alone are required. */
export function dropIfBlank(branch: Branch): void {
  const { segment, plan, trunk: { store: { delimiters } } } = branch;
  if (!segment || plan.name === "MSH") return;
  for (let field = 1; field <= segment.fieldCount; field++) {
    // From the last, since clearing each repetition in turn leaves the first ones empty.
    const repetitions = segment.repetitions(field),
      last = repetitions.findLastIndex((raw) => hasContent(raw, delimiters));
    if (last < 0) continue;
    const declared = plan.children[field - 1];
    if (last > 0 || !declared || trimSeparators(repetitions[0], delimiters) !== impliedText(declared, delimiters)) {
      return;
    }
  }
  branch.implied = true;
  branch.dropIfOnlyImplied();
}
