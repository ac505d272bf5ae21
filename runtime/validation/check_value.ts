import { type Delimiters, kindAt, splitAt, TEXT } from "../er7/delimiters.ts";
import { encodeValue, lengthOf, NULL } from "../er7/escape.ts";
import type { Rule } from "../finding.ts";
import type { Store } from "../store.ts";
import type { Plan } from "./plan.ts";

/** A rule that a value breaks. */
export interface Fault {
  rule: Rule;
  message: string;
}

/** Wire text less the separators at its end, which are no content. */
export function trimSeparators(raw: string, { kinds }: Delimiters): string {
  let end = raw.length;
  while (end > 0 && kindAt(raw, end - 1, kinds) !== TEXT) end--;
  return raw.slice(0, end);
}

/** The length of an element: its leaves, less any that is null, and the separators between them. */
function measure(raw: string, delimiters: Delimiters): number {
  const leaves = splitAt(trimSeparators(raw, delimiters), delimiters.component)
    .flatMap((component) => splitAt(component, delimiters.subcomponent));
  return leaves.reduce((sum, leaf) => sum + (leaf === NULL ? 0 : lengthOf(leaf, delimiters)), leaves.length - 1);
}

/** The fault of an element of the given length, if any. */
export function faultOfLength({ label, minLength, maxLength }: Plan, length: number): Fault | undefined {
  if (length <= maxLength && length >= minLength) return undefined;
  const limit = length > maxLength ? `allows ${maxLength}` : `needs at least ${minLength}`;
  return {
    rule: "length",
    message: `${label} holds ${length} character${length === 1 ? "" : "s"}, the profile ${limit}`,
  };
}

/** The fault in the length of an element's wire text, if any. */
export function lengthFault(plan: Plan, raw: string, delimiters: Delimiters): Fault | undefined {
  return faultOfLength(plan, measure(raw, delimiters));
}

/** The wire text of an element's constant. On a composite that lists no parts, `^` and `&` in it separate them. */
export function constantText({ constant = "", open, definition }: Plan, delimiters: Delimiters): string {
  if (!open || definition.kind === "subcomponent") return encodeValue(constant, delimiters);
  return (definition.kind === "field" ? constant.split("^") : [constant]).map((component) =>
    component.split("&").map((leaf) => encodeValue(leaf, delimiters)).join(delimiters.subcomponent)
  ).join(delimiters.component);
}

/** The fault of a value that is not the element's constant. */
export function constantFault({ label, constant }: Plan): Fault {
  return { rule: "constant", message: `${label} must be the constant ${JSON.stringify(constant)}` };
}

/** Every rule that the wire text of a present element without children breaks. */
export function valueFaults(plan: Plan, raw: string, store: Store): Fault[] {
  const { delimiters } = store;
  const whole = trimSeparators(raw, delimiters);
  if (whole === NULL) return plan.constant === undefined ? [] : [constantFault(plan)];
  const first = splitAt(splitAt(whole, delimiters.component)[0], delimiters.subcomponent)[0];
  const text = store.decode(first);
  const length = lengthFault(plan, whole, delimiters);
  const faults = length ? [length] : [];
  if (plan.constant !== undefined && text !== plan.constant && whole !== constantText(plan, delimiters)) {
    faults.push(constantFault(plan));
  }
  if (first === "" || first === NULL) return faults;
  if (plan.format && !plan.format.test(text, 0, text.length)) {
    faults.push({ rule: "format", message: `${plan.label} (${plan.type}) must be ${plan.format.expected}` });
  }
  const table = plan.tables.find((codes) => !codes.allows(text, 0, text.length))?.table;
  if (table) {
    const name = table.name && table.name !== table.id ? ` (${table.name})` : "";
    faults.push({ rule: "table", message: `${plan.label} must be a code of table ${table.id}${name}` });
  }
  return faults;
}
