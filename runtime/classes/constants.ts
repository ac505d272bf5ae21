/**
 * What a profile's constants write into a message by themselves.
 *
 * @module
 */
import type { Delimiters } from "../er7/delimiters.ts";
import { constantText } from "../validation/check_value.ts";
import type { Plan } from "../validation/plan.ts";

const implied = new WeakMap<Plan, boolean>();

/**
 * Whether an element is written as soon as its parent is present: a constant, or a required element that its constants
 * alone make whole. A constant that a predicate can forbid must be asked for.
 */
export function isImplied(plan: Plan): boolean {
  if (plan.children.length === 0) return plan.supported && !plan.forbiddable && plan.constant !== undefined;
  if (!plan.required) return false;
  let result = implied.get(plan);
  if (result === undefined) {
    result = plan.children.some(isImplied) && plan.children.every((child) => !child.required || isImplied(child));
    implied.set(plan, result);
  }
  return result;
}

/** Joins wire texts, less the empty ones at the end. */
export function joinParts(parts: readonly string[], separator: string): string {
  let end = parts.length;
  while (end > 0 && parts[end - 1] === "") end--;
  let text = end > 0 ? parts[0] : "";
  for (let index = 1; index < end; index++) text += separator + parts[index];
  return text;
}

/** The wire text of an element that holds its constants and nothing else. */
export function constantsOf(plan: Plan, delimiters: Delimiters): string {
  if (plan.children.length === 0) return plan.constant === undefined ? "" : constantText(plan, delimiters);
  if (!plan.children.some(isImplied)) return "";
  const parts = plan.children.map((child) => impliedText(child, delimiters));
  return joinParts(parts, plan.definition.kind === "field" ? delimiters.component : delimiters.subcomponent);
}

/** The wire text of an element that was given no value, within a parent that is present. */
export function impliedText(plan: Plan, delimiters: Delimiters): string {
  return isImplied(plan) ? constantsOf(plan, delimiters) : "";
}

/** The text of a segment that holds its constants and nothing else. */
export function blankSegment(plan: Plan, delimiters: Delimiters): string {
  const fields = plan.children.map((field) => impliedText(field, delimiters));
  const start = plan.name === "MSH"
    ? [plan.name, delimiters.encodingCharacters, ...fields.slice(2)]
    : [plan.name, ...fields];
  return joinParts(start, delimiters.field);
}
