import type { Rule } from "../../../runtime/finding.ts";
import type { ChildDefinition, Definition } from "../../../runtime/profile.ts";
import type { Plan } from "../../../runtime/validation/plan.ts";
import { structureOf } from "../../../runtime/validation/structure.ts";
import { occurrenceText } from "../wording.ts";
import type { Branch, Pair } from "./align.ts";
import { type Conflict, type ConflictSide, side } from "./comparison.ts";

/** The definitions that a branch stands for; for a group that was added, those of its children. */
function plansOf(branch: Branch): Plan[] {
  return branch.plans.length > 0 ? branch.plans : branch.children.flatMap(plansOf);
}

function describe(branch: Branch): ConflictSide {
  const plans = plansOf(branch);
  const texts = plans.map(({ name, definition }) => {
    const text = occurrenceText(definition as Definition & ChildDefinition);
    return branch.plans.length === 1 ? text : `${name} (${text})`;
  });
  const text = branch.plans.length > 0 ? texts.join(" around ") : `${texts.join(", ")}, in no group of their own`;
  return side(plans[0].definition, text);
}

/** The conflict between the two sides of a pair of groups or segments, in two messages. */
export function conflictOfPair(
  rule: Rule,
  messages: { base: Plan; derived: Plan; within: string[] },
  { base, derived }: Pair,
): Conflict {
  const branch = [base, derived].find((one) => one?.plans.length) ?? (base ?? derived)!;
  // Of wrappers that were merged, the innermost has the name that people know.
  const { name } = branch.plans.at(-1) ?? plansOf(branch)[0];
  const absent = (message: Plan) => {
    const isElsewhere = branch.segments.some((segment) => structureOf(message).places.has(segment.name));
    return side(message.definition, isElsewhere ? "not listed at this place" : "not listed");
  };
  return {
    rule,
    path: name,
    name,
    within: [...messages.within, ...branch.within],
    base: base ? describe(base) : absent(messages.base),
    derived: derived ? describe(derived) : absent(messages.derived),
  };
}
