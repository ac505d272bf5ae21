/**
 * Whether a base profile's expression can pass or fail in a message of the derived profile.
 *
 * @module
 */
import type { Definition } from "../../../runtime/profile.ts";
import type { Expression, RulePath } from "../../../runtime/rules/model.ts";
import type { Plan } from "../../../runtime/validation/plan.ts";
import { accepts, hasParts, isAlwaysPresent, isUnconstrained, telltaleValues } from "../values.ts";
import { asksAll, pathsOf } from "../rule_paths.ts";

/** For each outcome: `true` where some message has it, `false` where none can, absent where that is unknown. */
export interface Outcomes {
  pass?: boolean;
  fail?: boolean;
}

/** What a profile says of the element at a path. */
export interface Reach {
  /** Absent where no message can hold the element. */
  plan?: Plan;
  /** Whether every message holds it. */
  always: boolean;
  /** Whether no rule speaks of it, or of an element on the way. */
  free: boolean;
}

/** Follows a path; `undefined` where it leads into content that the definitions do not describe. */
export function reach(context: Plan, path: RulePath, ruled: ReadonlySet<Definition>): Reach | undefined {
  let plan = context, always = true, free = path.length > 0 || !ruled.has(context.definition);
  for (const { position, repetition = 1 } of path) {
    if (position === 0 || plan.children.length === 0) return undefined;
    const child: Plan | undefined = plan.children[position - 1];
    if (!child?.supported || repetition > child.max) return { always: false, free };
    always &&= isAlwaysPresent(child, plan) && repetition <= Math.max(child.min, 1);
    free &&= !ruled.has(child.definition) && !child.definition.rules?.slices;
    plan = child;
  }
  return { plan, always, free };
}

/** Whether no two of the lists of paths go through the same child, so that each can be filled in on its own. */
export function areIndependent(lists: RulePath[][]): boolean {
  const starts = lists.flatMap((paths) => [...new Set(paths.map((path) => path[0]?.position ?? 0))]);
  return !starts.includes(0) && new Set(starts).size === starts.length;
}

function negate({ pass, fail }: Outcomes): Outcomes {
  return { pass: fail, fail: pass };
}

function conjoin(operands: Outcomes[], independent: boolean): Outcomes {
  const passes = operands.map(({ pass }) => pass), fails = operands.map(({ fail }) => fail);
  return {
    pass: passes.includes(false) ? false : independent && passes.every(Boolean) || undefined,
    fail: fails.includes(true) || (fails.includes(undefined) ? undefined : false),
  };
}

/** The outcomes of an expression in a context of the derived profile. */
export function outcomesOf(expression: Expression, context: Plan, ruled: ReadonlySet<Definition>): Outcomes {
  if (expression.kind === "not") return negate(outcomesOf(expression.operand, context, ruled));
  if ("operands" in expression) {
    const operands = expression.operands.map((operand) => outcomesOf(operand, context, ruled));
    const independent = areIndependent(expression.operands.map(pathsOf));
    if (expression.kind === "and") return conjoin(operands, independent);
    if (expression.kind === "or") return negate(conjoin(operands.map(negate), independent));
    return expression.kind === "imply" ? negate(conjoin([operands[0], negate(operands[1])], independent)) : {};
  }
  if (expression.kind !== "present" && expression.kind !== "text") return {};
  const found = reach(context, expression.path, ruled);
  if (!found) return {};
  const { plan, always, free } = found;
  const shown = (possible: boolean) => possible ? free || undefined : false;
  if (expression.kind === "present") return { pass: shown(!!plan), fail: shown(!always) };

  const { values, ignoreCase, ifAbsent } = expression;
  if (!asksAll(context.definition, expression) || ifAbsent === "inconclusive") return {};
  if (plan && (hasParts(plan) || isUnconstrained(plan))) return {};
  const fold = (text: string) => ignoreCase ? text.toUpperCase() : text;
  const candidates = plan ? [...values.filter((value) => accepts(plan, value)), ...telltaleValues(plan)] : [];
  const results = candidates.map((value) => values.some((listed) => fold(listed) === fold(value)));
  if (!always) results.push(ifAbsent === "pass");
  // Only a constant is sure to leave no other value, since the null and other spellings pass all other rules.
  const possible = (result: boolean) =>
    results.includes(result) ? shown(true) : !plan || plan.constant !== undefined ? false : undefined;
  return { pass: possible(true), fail: possible(false) };
}
