/**
 * Builds a message from the input of `create`.
 *
 * @module
 */
import { delimiterFault, delimitersOf, splitAt } from "../er7/delimiters.ts";
import { encodeValue, NULL } from "../er7/escape.ts";
import { StoredSegment } from "../er7/stored_segment.ts";
import { ConfDataException } from "../exceptions.ts";
import type { Finding, Rule } from "../finding.ts";
import { describeLimit, type Limits, resolveLimits } from "../limits.ts";
import { at, formatPath, partOf, type Position } from "../path.ts";
import type { MessageDefinition, Profile } from "../profile.ts";
import { Store } from "../store.ts";
import { unsupportedText } from "../validation/check_structure.ts";
import { type Plan, prepare } from "../validation/plan.ts";
import type { Branch } from "./branch.ts";
import { constantsOf, impliedText, joinParts } from "./constants.ts";
import { defaultDelimiters, FILLED_FIELDS, fillText } from "./header.ts";
import { isKeyed, type Keyed, layoutOf, put, withGetters } from "./input_layout.ts";
import { expectedText, toText } from "./to_text.ts";
import { Tree } from "./tree.ts";

class Builder {
  /** What is wrong with the shape of the input. Whether the message conforms is for the validator to say. */
  readonly faults: Finding[] = [];
  readonly #tree: Tree;
  readonly #store: Store;
  /** The segment or group being built. */
  #name = "";

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#store = tree.store;
  }

  group(branch: Branch, input: unknown): void {
    const { plan } = branch;
    const start = this.#store.segments.length;
    this.#name = branch.parent ? plan.name : "";
    const values = this.#values(plan, input);
    if (!branch.parent) values[0] ??= {};
    for (let index = 0; index < values.length; index++) {
      if (values[index] === undefined) continue;
      const child = plan.children[index];
      this.#name = child.name;
      let number = 0;
      for (const item of this.#repetitions(child, values[index])) {
        if (item === undefined) continue;
        const repetition = branch.child(index, ++number);
        if (repetition.isSegment) this.#segment(repetition, item);
        else this.group(repetition, item);
      }
    }
    if (layoutOf(plan).implied.length > 0 && this.#store.segments.length > start) branch.addImplied();
  }

  #segment(branch: Branch, input: unknown): void {
    const { plan } = branch;
    const store = this.#store;
    const isHeader = store.segments.length === 0;
    this.#name = plan.name;
    const raw = plan.open && isKeyed(input) && "$raw" in input ? this.#rawSegment(input, isHeader) : undefined;
    const values = raw === undefined ? this.#values(plan, input) : [];
    if (isHeader && raw === undefined) this.#setDelimiters(values[0], values[1]);
    const { delimiters } = store;
    const fields: string[] = [];
    const varying: number[] = [];
    for (let index = isHeader ? 2 : 0; index < values.length; index++) {
      if (values[index] === undefined) continue;
      if (plan.children[index].mapping) varying.push(index);
      else put(fields, index, this.#field(plan.children[index], values[index], index + 1), "");
    }
    for (const index of layoutOf(plan).implied) {
      if (!fields[index]) put(fields, index, impliedText(plan.children[index], delimiters), "");
    }
    if (isHeader && raw === undefined) {
      for (const field of FILLED_FIELDS) {
        put(fields, field - 1, this.#filled(field, values[field - 1], fields[field - 1]), "");
      }
      fields.splice(0, 2, delimiters.encodingCharacters);
    }
    const textOf = () => {
      const text = raw ?? joinParts(fields, delimiters.field);
      return text ? plan.name + delimiters.field + text : plan.name;
    };
    const segment = new StoredSegment(plan.name, textOf(), delimiters);
    // A field that varies can only be built once the field that names its type is there.
    for (const index of varying) {
      put(fields, index, this.#field(plan.children[index].resolve(store, segment), values[index], index + 1), "");
      segment.reset(textOf(), delimiters);
    }
    store.insert(store.segments.length, segment);
    branch.hold(segment);
  }

  /** A field of MSH that fills itself. Where the input gives it, only its first and its required parts are added. */
  #filled(field: number, given: unknown, text = ""): string {
    const { plan } = this.#tree;
    if (given === undefined) return fillText(plan, field, this.#store);
    const { children: parts, requiredEnd } = plan.children[0].children[field - 1];
    if (parts.length === 0 || text === "" || text === NULL) return text;
    if (requiredEnd <= 1 && !text.startsWith(this.#store.delimiters.component)) return text;
    const { component } = this.#store.delimiters;
    const pieces = splitAt(text, component);
    splitAt(fillText(plan, field, this.#store), component).forEach((piece, index) => {
      pieces[index] ||= index === 0 || parts[index]?.required ? piece : "";
    });
    return joinParts(pieces, component);
  }

  #setDelimiters(
    field: unknown = this.#store.delimiters.field,
    characters: unknown = this.#store.delimiters.encodingCharacters,
  ): void {
    if (field === this.#store.delimiters.field && characters === this.#store.delimiters.encodingCharacters) return;
    const [separator, encoding] = [field, characters].map((value) => typeof value === "string" ? value : "");
    const fault = delimiterFault(separator, encoding);
    if (fault) this.#fault("syntax", at(separator.length === 1 ? 2 : 1), fault);
    else this.#store.delimiters = delimitersOf(separator, encoding);
  }

  /** The fields of a segment whose content is unconstrained, as wire text. */
  #rawSegment(input: Keyed, isHeader: boolean): string | undefined {
    const { $raw: raw, ...rest } = input;
    for (const key in rest) this.#unknownKey(key, undefined, []);
    if (typeof raw !== "string" || /[\r\n\v]/.test(raw) || raw.includes("\x1c")) {
      return this.#fault("syntax", undefined, "$raw must be a string without line breaks or framing bytes");
    }
    if (!isHeader) return raw;
    // The text of MSH starts with MSH-1.
    this.#setDelimiters(raw[0] ?? "", raw.slice(1).split(raw[0])[0]);
    return raw.slice(1);
  }

  #field(plan: Plan, input: unknown, field: number): string {
    if (plan.max === 1 && !Array.isArray(input)) return this.#element(plan, input, at(field), plan.maxLength);
    const { repetition } = this.#store.delimiters;
    const texts: string[] = [];
    for (const item of this.#repetitions(plan, input, at(field))) {
      texts.push(item === undefined ? "" : this.#element(plan, item, at(field, texts.length + 1), plan.maxLength));
    }
    return this.#join(texts, repetition, at(field));
  }

  /** @param room The least of the lengths of the element and the composites around it. */
  #element(plan: Plan, input: unknown, position: Position, room: number): string {
    const { delimiters } = this.#store;
    if (input === null) return NULL;
    if (input === "") return "";
    const keyed = isKeyed(input);
    if (keyed && "$raw" in input) return this.#rawElement(input, position);
    if (keyed && "$type" in input) return this.#typedElement(plan, input, position, room);
    if (plan.children.length === 0) {
      const text = toText(plan, input, room);
      if (text === undefined) return this.#fault("format", position, expectedText(plan));
      return text === plan.constant ? constantsOf(plan, delimiters) : this.#encode(text, position);
    }
    if (Array.isArray(input)) return this.#fault("format", position, `${plan.label} takes an object, not an array`);
    const { implied } = layoutOf(plan), first = plan.children[0];
    if (!keyed && implied.length === 0) {
      return this.#element(first, input, partOf(position, 1), Math.min(room, first.maxLength));
    }
    const values = keyed ? this.#values(plan, input, position) : [input];
    const parts: string[] = [];
    let present = false;
    for (let index = 0; index < values.length; index++) {
      const part = plan.children[index], value = values[index];
      parts.push(
        value === undefined
          ? ""
          : this.#element(part, value, partOf(position, index + 1), Math.min(room, part.maxLength)),
      );
      present ||= parts[index] !== "";
    }
    if (!present) return "";
    for (const index of implied) {
      if (!parts[index]) put(parts, index, impliedText(plan.children[index], delimiters), "");
    }
    return this.#join(parts, position.component ? delimiters.subcomponent : delimiters.component, position);
  }

  #typedElement(plan: Plan, { $type: type, ...parts }: Keyed, position: Position, room: number): string {
    const declared = plan.type === "varies"
      ? typeof type === "string" && plan.variant(type)
      : plan.type === type && plan;
    if (declared) return this.#element(declared, parts, position, room);
    return this.#fault("format", position, `${plan.label} cannot have the type that $type names`);
  }

  #rawElement({ $raw: raw, ...rest }: Keyed, position: Position): string {
    for (const key in rest) this.#unknownKey(key, position, []);
    return this.#guard(position, () => {
      this.#store.checkRaw(raw as string, position, "$raw");
      return raw as string;
    });
  }

  #encode(text: string | null, position: Position): string {
    const { delimiters } = this.#store;
    return delimiters.escape
      ? encodeValue(text, delimiters)
      : this.#guard(position, () => encodeValue(text, delimiters));
  }

  #guard(position: Position, build: () => string): string {
    try {
      return build();
    } catch (error) {
      if (error instanceof ConfDataException) return this.#fault("syntax", position, error.message);
      throw error;
    }
  }

  #join(texts: string[], separator: string, position: Position): string {
    if (separator || texts.every((text, index) => index === 0 || !text)) return joinParts(texts, separator);
    return this.#fault("syntax", position, "The element needs a separator that MSH-2 does not declare");
  }

  /** The values of an object's keys, by the index of the child that each names. */
  #values(plan: Plan, input: unknown, position?: Position): unknown[] {
    const values: unknown[] = [];
    if (!isKeyed(input)) {
      this.#fault("format", position, `${this.#name ? plan.label : "The message"} takes an object`);
      return values;
    }
    const { indexes, keys } = layoutOf(plan);
    const given = withGetters(input, keys);
    for (const key in given) {
      const index = indexes.get(key), value = given[key];
      if (index === undefined) this.#unknownKey(key, position, keys.filter((_, at) => plan.children[at].supported));
      else if (value === undefined) continue;
      else if (plan.children[index].supported) put(values, index, value, undefined);
      else this.#unsupportedKey(plan, index, position);
    }
    return values;
  }

  #repetitions(plan: Plan, input: unknown, position?: Position): readonly unknown[] {
    const { limits } = this.#store;
    if (Array.isArray(input) !== plan.max > 1) {
      const shape = plan.max > 1 ? "repeats, so it takes an array" : "does not repeat, so it takes no array";
      this.#fault("cardinality", position, `${plan.label} ${shape}`);
    }
    if (!Array.isArray(input)) return [input];
    if (input.length <= limits.repetitions) return plan.max > 1 ? input : input.slice(0, 1);
    this.#fault("syntax", position, `${plan.label} repeats past ${describeLimit(limits, "repetitions")}`);
    return [];
  }

  #unsupportedKey(parent: Plan, index: number, position: Position | undefined): void {
    const plan = parent.children[index], name = this.#name;
    if (parent.definition.kind === "segment") position = at(index + 1);
    else if (position) position = partOf(position, index + 1);
    else this.#name = plan.name;
    this.#fault("not-supported", position, unsupportedText(plan));
    this.#name = name;
  }

  #unknownKey(key: string, position: Position | undefined, keys: string[]): void {
    // A key that is no name may be data that was put in the wrong place.
    const shown = /^[$A-Za-z_]\w{0,63}$/.test(key) ? ` "${key}"` : "";
    const near = keys.find((known) => known.toLowerCase() === key.toLowerCase());
    const hint = near ? `: use "${near}"` : keys.length > 0 ? `: the keys here are ${keys.join(", ")}` : "";
    this.#fault("unexpected", position, `Unknown key${shown}${hint}`, key);
  }

  #fault(rule: Rule, position: Position | undefined, message: string, value?: string): "" {
    const path = formatPath(this.#name, this.#store.named(this.#name).length + 1, position);
    this.faults.push({ severity: "error", rule, path, line: this.#store.segments.length + 1, message, value });
    return "";
  }
}

/** Builds a message from an object shaped like its profile, with its header and constants filled in. */
export function fromInput(
  profile: Profile,
  definition: MessageDefinition,
  input: unknown,
  limits?: Limits,
): { tree: Tree; faults: Finding[] } {
  const header = prepare(profile).plan(definition).children[0];
  const tree = new Tree(new Store([], defaultDelimiters(header), resolveLimits(limits)), profile, definition);
  const builder = new Builder(tree);
  builder.group(tree.root, input);
  tree.store.binding = tree;
  tree.reshaped = true;
  return { tree, faults: builder.faults };
}
