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
  readonly mapping: DynamicMapping | undefined;
  readonly rules: PreparedRules | undefined;
  /** Whether a message can meet rules here or anywhere below. */
  readonly hasRules: boolean;
  #variants: Map<DatatypeDefinition, Plan> | undefined = undefined;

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
    this.mapping = element?.mapping;
    this.rules = definition.rules && profile.rules(definition.rules);
    this.hasRules = this.supported && (this.rules !== undefined || this.children.some((plan) => plan.hasRules) ||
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
    const type = store.value(segment, at(reference));
    const secondValue = second && store.value(segment, at(second[0], 1, second[1], second[2]));
    return (type && this.variant(type, secondValue)) || this;
  }

  /** The plan of this element as the named type; `undefined` if neither the profile nor the standard has that type. */
  variant(type: string, secondValue?: string | null): Plan | undefined {
    const cases = this.mapping?.cases.filter(({ value }) => value === type) ?? [];
    const chosen = cases.find((entry) => entry.secondValue !== undefined && entry.secondValue === secondValue) ??
      cases.find((entry) => entry.secondValue === undefined);
    const datatype = chosen?.datatype ?? this.profile.standardType(type);
    if (!datatype) return undefined;
    this.#variants ??= new Map();
    let plan = this.#variants.get(datatype);
    if (!plan) {
      plan = new Plan(asType(this.definition as ElementDefinition, datatype, !chosen), this.profile);
      this.#variants.set(datatype, plan);
    }
    return plan;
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
