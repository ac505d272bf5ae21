import type { StoredSegment } from "../er7/stored_segment.ts";
import { ConformanceException } from "../exceptions.ts";
import { at } from "../path.ts";
import {
  type DatatypeDefinition,
  type Definition,
  type DynamicMapping,
  type ElementDefinition,
  isPrimitive,
  isSupported,
  type Profile,
} from "../profile.ts";
import { mergeRules } from "../rules/merge_rules.ts";
import type { Rules } from "../rules/model.ts";
import { PreparedRules } from "../rules/prepared_rules.ts";
import type { Store } from "../store.ts";
import { CodeSet } from "./code_set.ts";
import { type Format, FORMATS } from "./formats.ts";

/** Stands for "no limit" where a small integer compares faster than `Infinity`. No text or list is this long. */
export const UNLIMITED = 2 ** 30 - 1;

/** Types that take any number of components. */
const ARRAYS = new Set(["NA", "MA"]);

/** The plans of a `varies` element for one type, among which a second value may choose. */
export interface Variants {
  readonly type: string;
  readonly needsSecondValue: boolean;
  choose(secondValue?: string | null): Plan | undefined;
}

/** A definition prepared for scanning: every kind has the same shape, with its tables and format looked up. */
export class Plan {
  readonly definition: Definition;
  readonly profile: PreparedProfile;
  readonly name: string;
  readonly required: boolean;
  readonly supported: boolean;
  readonly min: number;
  readonly max: number;
  readonly children: Plan[];
  /** The number of children up to and including the last required one. */
  readonly requiredEnd: number;
  /** The standard's name of an element's type. */
  readonly type: string;
  /** Whether an element without children may hold parts all the same. */
  readonly open: boolean;
  readonly minLength: number;
  readonly maxLength: number;
  readonly constant: string | undefined;
  readonly format: Format | undefined;
  readonly tables: CodeSet[];
  /** Whether only its maximum length limits the text of a leaf. */
  readonly takesAnyText: boolean;
  /** The plan of the first leaf. */
  readonly firstLeaf: Plan;
  /**
   * How long the first leaf can be where it is all that the element holds, as it mostly is; 0 if that is never enough,
   * or needs a closer look.
   */
  readonly roomAlone: number;
  /** Whether a predicate can forbid the element. The plan of that predicate's context sets it. */
  forbiddable = false;
  readonly mapping: DynamicMapping | undefined;
  readonly rules: PreparedRules | undefined;
  /** Whether a message can meet rules here or anywhere below. */
  readonly hasRules: boolean;
  /** The positions of the children that have rules. */
  readonly ruledChildren: number[] = [];
  /** The types that this element has been asked for so far. */
  readonly knownVariants: Variants[] = [];

  constructor(definition: Definition, profile: PreparedProfile) {
    const child = definition.kind === "message" ? undefined : definition;
    const element = "datatype" in definition ? definition : undefined;
    this.definition = definition;
    this.profile = profile;
    this.name = definition.name;
    this.required = !child || child.usage === "R";
    this.supported = !child || isSupported(child);
    this.min = child?.min ?? 1;
    // JSON writes Infinity as null.
    this.max = child ? Math.min(child.max ?? UNLIMITED, UNLIMITED) : 1;
    this.children = profile.plans(definition.children);
    this.requiredEnd = this.children.findLastIndex((plan) => plan.required) + 1;
    this.type = element?.type ?? "";
    this.open = this.children.length === 0 && !isPrimitive(this.type);
    this.minLength = element?.minLength ?? 0;
    this.maxLength = Math.min(element?.maxLength ?? UNLIMITED, UNLIMITED);
    this.constant = element?.constant;
    this.format = FORMATS.get(this.type);
    this.tables = element?.tables?.flatMap((id) => profile.table(id) ?? []) ?? [];
    this.takesAnyText = this.minLength === 0 && this.constant === undefined && !this.format && this.tables.length === 0;
    this.mapping = element?.mapping;
    const [first] = this.children;
    this.firstLeaf = first?.firstLeaf ?? this;
    const enough = this.supported && this.min <= 1 && !this.mapping && this.requiredEnd <= 1 &&
      !(first && this.minLength);
    this.roomAlone = enough ? Math.min(this.maxLength, first?.roomAlone ?? UNLIMITED) : 0;
    this.rules = definition.rules && profile.rules(definition.rules);
    for (const { target, trueUsage, falseUsage } of definition.rules?.predicates ?? []) {
      if (isSupported({ usage: trueUsage }) && isSupported({ usage: falseUsage })) continue;
      const plan = target.reduce((parent: Plan | undefined, { position }) => parent?.children[position - 1], this);
      if (plan) plan.forbiddable = true;
    }
    this.children.forEach((plan, index) => plan.hasRules && this.ruledChildren.push(index + 1));
    this.hasRules = this.supported && (this.rules !== undefined || this.ruledChildren.length > 0 ||
      (this.mapping?.cases.some(({ datatype }) => hasRules(datatype)) ?? false));
  }

  /** What a finding calls the element. */
  get label(): string {
    const { kind, name } = this.definition;
    if (kind === "segment") return `Segment ${name}`;
    if (kind === "group") return `Group ${name}`;
    return name || `The ${kind}`;
  }

  /** The plan of a field in one segment: for a `varies` field, with the type that the segment gives it. */
  resolve(store: Store, segment: StoredSegment): Plan {
    if (!this.mapping) return this;
    const { reference, secondReference: second } = this.mapping;
    const type = store.value(segment, at(reference)) ?? "";
    return this.variant(type, second && store.value(segment, at(second[0], 1, second[1], second[2]))) ?? this;
  }

  /** The plan of this element as the named type; `undefined` if neither the profile nor the standard has that type. */
  variant(type: string, secondValue?: string | null): Plan | undefined {
    return this.variants(type)?.choose(secondValue);
  }

  /** The plans that this element has as the named type. */
  variants(type: string): Variants | undefined {
    let variants = this.knownVariants.find((known) => known.type === type);
    if (variants) return variants;
    const cases = this.mapping?.cases.filter(({ value }) => value === type) ?? [];
    const standard = this.profile.standardType(type);
    // Types come from messages, so an unknown one is not remembered.
    if (cases.length === 0 && !standard) return undefined;
    const planOf = (datatype: DatatypeDefinition | undefined) =>
      datatype && new Plan(asType(this.definition as ElementDefinition, datatype, datatype === standard), this.profile);
    const usual = planOf(cases.find(({ secondValue }) => secondValue === undefined)?.datatype ?? standard);
    const special = cases.filter(({ secondValue }) => secondValue !== undefined).reverse();
    const bySecondValue = new Map<unknown, Plan>(special.map((entry) => [entry.secondValue, planOf(entry.datatype)!]));
    variants = {
      type,
      needsSecondValue: special.length > 0,
      choose: (value) => (special.length > 0 && bySecondValue.get(value)) || usual,
    };
    this.knownVariants.push(variants);
    return variants;
  }
}

function hasRules({ rules, children }: DatatypeDefinition): boolean {
  return rules !== undefined || children.some(hasRules);
}

/** Moves a composite's tables to its first leaf, which they bind. */
export function bindFirstLeaf(element: ElementDefinition): ElementDefinition {
  const { tables, children: [first, ...rest] } = element;
  if (!tables || !first) return element;
  const bound = bindFirstLeaf({ ...first, tables: [...new Set([...tables, ...first.tables ?? []])] });
  return { ...element, tables: undefined, children: [bound, ...rest] };
}

function asType(element: ElementDefinition, datatype: DatatypeDefinition, standard: boolean): ElementDefinition {
  const { type } = datatype;
  const rules = mergeRules(element.rules, datatype.rules);
  // The profile has no TS.1 of its own here, so a fault in the time is the field's.
  const children = standard && (type === "TS" || ARRAYS.has(type)) ? [] : datatype.children;
  return bindFirstLeaf({ ...element, datatype: datatype.datatype, type, children, rules, mapping: undefined });
}

/** A profile with its plans and tables, each made when it is first needed. */
export class PreparedProfile {
  readonly source: Profile;
  readonly #plans = new Map<Definition, Plan>();
  readonly #lists = new Map<readonly Definition[], Plan[]>();
  readonly #tables = new Map<string, CodeSet | undefined>();
  readonly #rules = new Map<Rules, PreparedRules>();
  readonly #standardTypes: Map<string, DatatypeDefinition>;

  constructor(source: Profile) {
    this.source = source;
    this.#standardTypes = new Map(source.datatypes.map((datatype) => [datatype.type, datatype]));
  }

  plan(definition: Definition): Plan {
    let plan = this.#plans.get(definition);
    if (!plan) this.#plans.set(definition, plan = new Plan(definition, this));
    return plan;
  }

  plans(definitions: readonly Definition[]): Plan[] {
    let plans = this.#lists.get(definitions);
    if (!plans) this.#lists.set(definitions, plans = definitions.map((definition) => new Plan(definition, this)));
    return plans;
  }

  rules(source: Rules): PreparedRules {
    let rules = this.#rules.get(source);
    if (!rules) this.#rules.set(source, rules = new PreparedRules(source, this));
    return rules;
  }

  /** A supplied table. */
  table(id: string): CodeSet | undefined {
    if (!this.#tables.has(id)) {
      const table = this.source.tables.find((candidate) => candidate.id === id);
      this.#tables.set(id, table && new CodeSet(table));
    }
    return this.#tables.get(id);
  }

  /** The standard's data type of a name. */
  standardType(type: string): DatatypeDefinition | undefined {
    return this.#standardTypes.get(type);
  }

  /** The plans of the standard's parts of a type. */
  standardParts(type: string): Plan[] | undefined {
    const datatype = this.#standardTypes.get(type);
    return datatype && this.plans(datatype.children);
  }

  /** A segment that the profile knows but does not place. */
  segment(name: string): Plan | undefined {
    const definition = this.source.segments?.find((segment) => segment.name === name);
    return definition && this.plan(definition);
  }
}

const preparedProfiles = new WeakMap<Profile, PreparedProfile>();

/** A profile's one prepared form. */
export function prepare(profile: Profile): PreparedProfile {
  let prepared = preparedProfiles.get(profile);
  if (prepared) return prepared;
  if (!profile?.messages?.length) {
    throw new ConformanceException("Expected a profile, from parseProfile() or an awaited loadProfile()");
  }
  preparedProfiles.set(profile, prepared = new PreparedProfile(profile));
  return prepared;
}
