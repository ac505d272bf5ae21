/**
 * The contradictions within one definition.
 *
 * @module
 */
import type { ElementDefinition } from "../../../runtime/profile.ts";
import type { Plan } from "../../../runtime/validation/plan.ts";
import { planWithConstantParts } from "../fixed_values.ts";
import type { LintNote } from "../lint.ts";
import {
  brokenRules,
  canHoldValue,
  fits,
  hasParts,
  isUnconstrained,
  plainCodes,
  shortest,
  wireLength,
} from "../values.ts";
import { childPath, label } from "../walk.ts";
import { counted, someValues } from "../wording.ts";

/** A note less its place. Its text follows the element's label. */
type Remark = [severity: LintNote["severity"], kind: string, text: string];

/** The notes about a supported definition at a path. */
export function lintDefinition(plan: Plan, path: string): LintNote[] {
  const { definition } = plan;
  if (definition.kind === "message" || definition.kind === "segment") return [];
  const remarks = definition.kind === "group" ? emptiness(plan) : [
    ...hasParts(plan) ? [...emptiness(plan), ...crowding(plan, path)] : leafRemarks(plan),
    ...exampleRemarks(plan, definition),
  ];
  return remarks.map(([severity, kind, text]) => (
    { severity, kind, path, line: definition.line, message: `${label({ definition, path })} ${text}` }
  ));
}

/** An optional element that can hold nothing is a trap. A required one stops every message that has its parent. */
function severityOfUnusable({ required }: Plan): LintNote["severity"] {
  return required ? "error" : "warning";
}

function emptiness(plan: Plan): Remark[] {
  if (plan.children.some((child) => child.supported)) return [];
  const what = plan.definition.kind === "group" ? "segments" : "parts";
  return [[
    severityOfUnusable(plan),
    "nothing-supported",
    `is ${plan.required ? "required" : "supported"}, but none of its ${what} is supported`,
  ]];
}

function crowding(plan: Plan, path: string): Remark[] {
  const allows = `allows ${counted(plan.maxLength, "character")}`;
  const needed = shortest(plan);
  if (needed > plan.maxLength) {
    const what = plan.requiredEnd > 0 ? "its required parts need" : "the shortest value of its parts needs";
    return [[severityOfUnusable(plan), "cannot-fit", `${allows}, and ${what} ${needed}, separators included`]];
  }
  return plan.children.flatMap((part, index): Remark[] => {
    const { maxLength = 0 } = part.definition as ElementDefinition;
    if (!part.required || maxLength <= plan.maxLength) return [];
    const name = label({ definition: part.definition, path: childPath(path, part.definition, index) });
    return [["warning", "part-longer", `${allows}, fewer than the ${maxLength} of its required part ${name}`]];
  });
}

/** Why a leaf refuses a value, as the end of a sentence; empty if it does not. */
export function refusal(plan: Plan, value: string): string {
  const length = wireLength(value);
  const reasons = {
    length: `has ${counted(length, "character")} where ` +
      (length > plan.maxLength ? `the length is ${plan.maxLength}` : `the minimum is ${plan.minLength}`),
    constant: `is not the constant ${JSON.stringify(plan.constant)}`,
    format: `is not of type ${plan.type}`,
    table: `is not in table ${plan.tables.find((table) => !fits(table, value))?.table.id}`,
  };
  return brokenRules(plan, value).map((rule) => reasons[rule]).join(" and ");
}

/** Why an element refuses text in which `^` and `&` separate parts. */
function refusalOfText(plan: Plan, text: string): string {
  if (!hasParts(plan) && !isUnconstrained(plan)) return refusal(plan, text);
  if (wireLength(text) > plan.maxLength) {
    return `has ${counted(wireLength(text), "character")} where the length is ${plan.maxLength}`;
  }
  const spelled = planWithConstantParts(plan);
  if (!hasParts(spelled)) return refusal(plan, text.split(/[&^]/)[0] || text);
  const reasons = text.split(plan.definition.kind === "field" ? "^" : "&").map((value, index) => {
    const part: Plan | undefined = spelled.children[index];
    const reason = value && (part?.supported ? refusalOfText(part, value) : "is not supported");
    return reason && `has a part ${index + 1} that ${reason}`;
  });
  return reasons.find(Boolean) ?? "";
}

function leafRemarks(plan: Plan): Remark[] {
  const { constant, type, definition, profile } = plan;
  const remarks: Remark[] = [];
  // Before 2.5 the standard called many different composites CM.
  if (plan.open && type !== "varies" && type !== "CM" && !profile.standardType(type)) {
    const named = type ? `has the unknown type ${(definition as ElementDefinition).datatype}` : "has no type";
    remarks.push(["warning", "unknown-type", `${named} and lists no parts, so any content passes`]);
  }
  if (constant !== undefined) {
    const reason = refusalOfText(plan, constant);
    if (reason) {
      remarks.push(["error", "constant-misfit", `has the constant ${JSON.stringify(constant)}, which ${reason}`]);
    }
  } else if (!canHoldValue(plan) && shortest(plan) > plan.maxLength) {
    const what = plan.tables.length > 0 ? `code of table ${plan.tables[0].table.id}` : `value of type ${type}`;
    const text = `allows ${counted(plan.maxLength, "character")}, and the shortest ${what} has ${shortest(plan)}`;
    remarks.push([severityOfUnusable(plan), "cannot-fit", text]);
  } else {
    for (const table of plan.tables) {
      const long = plainCodes(table).filter((code) => wireLength(code) > plan.maxLength);
      const text = `allows ${counted(plan.maxLength, "character")}, too few for ${someValues(long)}`;
      if (long.length > 0) remarks.push(["warning", "code-too-long", `${text} of table ${table.table.id}`]);
    }
  }
  return remarks;
}

function exampleRemarks(plan: Plan, { examples = [] }: ElementDefinition): Remark[] {
  return examples.flatMap((example): Remark[] => {
    const reason = example === '""' ? "" : refusalOfText(plan, example);
    return reason ? [["warning", "example-misfit", `has the example ${JSON.stringify(example)}, which ${reason}`]] : [];
  });
}
