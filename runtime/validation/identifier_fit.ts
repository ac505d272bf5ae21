/**
 * Guides such as LRI tell their messages apart by OIDs in MSH-21, which only their statements and constants name.
 *
 * @module
 */
import type { ElementDefinition, MessageDefinition, Profile, SegmentDefinition } from "../profile.ts";
import { mergeRules } from "../rules/merge_rules.ts";
import type { Rules } from "../rules/model.ts";
import { subexpressions } from "../rules/subexpressions.ts";
import { Store } from "../store.ts";
import { checkMessage } from "./check_message.ts";
import { Report } from "./report.ts";

const IDENTIFIER = 21;
const ANYTHING: ElementDefinition = {
  kind: "field",
  name: "",
  usage: "O",
  min: 0,
  max: Infinity,
  datatype: "",
  type: "",
  children: [],
};

/** The statements that test what lies under some positions, and nothing else. */
function statementsUnder(rules: Rules | undefined, ...positions: number[]): Rules | undefined {
  const statements = rules?.statements?.filter(({ assertion }) => {
    const paths = subexpressions(assertion.kind === "within" ? { kind: "present", path: assertion.path } : assertion)
      .flatMap((part) => "path" in part ? [part.path] : []);
    return paths.length > 0 && paths.every((path) => positions.every((at, step) => path[step]?.position === at));
  });
  return mergeRules({ statements });
}

function hasConstant({ constant, children }: ElementDefinition): boolean {
  return constant !== undefined || children.some(hasConstant);
}

/** A profile that asks only what a definition asks of MSH-21; `undefined` if that fixes no value there. */
function identifierProfile(definition: MessageDefinition): Profile | undefined {
  const header = definition.children[0] as SegmentDefinition;
  const field = header.children[IDENTIFIER - 1];
  const rules = statementsUnder(definition.rules, 1, IDENTIFIER), own = statementsUnder(header.rules, IDENTIFIER);
  if (!field || !(rules || own || hasConstant(field))) return undefined;
  const fields = header.children.map((each) => each === field ? field : ANYTHING);
  const children = [{ ...header, rules: own, children: fields }];
  const messages = [{ ...definition, type: "", event: "", structure: "", rules, children }];
  return { name: "", version: "", messages, tables: [], datatypes: [], warnings: [], unchecked: [] };
}

const identifierProfiles = new WeakMap<MessageDefinition, Profile | undefined>();

/** 1 if a message's MSH-21 holds what a definition demands there, -1 if not, and 0 if it demands no value. */
export function identifierFit(store: Store, definition: MessageDefinition): number {
  if (!identifierProfiles.has(definition)) identifierProfiles.set(definition, identifierProfile(definition));
  const profile = identifierProfiles.get(definition);
  if (!profile) return 0;
  const report = new Report(new Store([store.segments[0]], store.delimiters, store.limits), {});
  checkMessage(report, profile, profile.messages[0]);
  const broken = report.findings.some(({ rule, path }) => rule !== "length" && path.startsWith(`MSH-${IDENTIFIER}`));
  return broken ? -1 : Number(store.segments[0].repetitions(IDENTIFIER).length > 0);
}
