import { isSupported } from "../profile.ts";
import type { PreparedProfile } from "../validation/plan.ts";
import { compileExpression } from "./compile_expression.ts";
import type { Cursor } from "./cursor.ts";
import { type Check, FAIL, INCONCLUSIVE, PASS, titleOf } from "./evaluation.ts";
import type { Predicate } from "./model.ts";

/** Reports a conditional element that is missing though required, or sent though not supported. */
export function compilePredicate(predicate: Predicate, profile: PreparedProfile): Check {
  const { target, trueUsage, falseUsage } = predicate;
  const condition = compileExpression(predicate.condition, profile);
  const parentPath = target.slice(0, -1);
  // Exports write [1] for an element as a whole.
  const { position, repetition = 1 } = target[target.length - 1];
  const isIn = (parent: Cursor) => repetition > 1 ? !!parent.child(position, repetition) : parent.has(position);
  const mayRequire = trueUsage === "R" || falseUsage === "R";
  const mayForbid = !isSupported({ usage: trueUsage }) || !isSupported({ usage: falseUsage });

  const decide = (context: Cursor, present: boolean, parents?: readonly Cursor[]) => {
    const { evaluation } = context;
    const verdict = condition(context);
    if (verdict === INCONCLUSIVE) {
      return evaluation.undecided(present ? "not-supported" : "required", context.locate(target), titleOf(predicate));
    }
    if (verdict !== PASS && verdict !== FAIL) return;
    const usage = verdict === PASS ? trueUsage : falseUsage;
    if (present ? isSupported({ usage }) : usage !== "R") return;
    const why = `because its condition ${verdict === PASS ? "holds" : "does not hold"}: ${titleOf(predicate)}`;
    for (const parent of parents ?? [context]) {
      const plan = parent.plan?.children[position - 1];
      // What its own usage demands has been reported already.
      if (present ? !isIn(parent) || plan?.supported === false : plan?.required && repetition === 1) continue;
      const element = parent.locate([repetition > 1 ? { position, repetition } : { position }]);
      const label = plan?.label ?? "The element";
      if (present) evaluation.add("error", "not-supported", element, `${label} must not be sent, ${why}`);
      else evaluation.add("error", "required", element, `${label} is required, ${why}`);
    }
  };

  // The condition is evaluated only where it can matter.
  if (parentPath.length === 0) {
    return (context) => {
      const present = isIn(context);
      if ((present ? mayForbid : mayRequire) && !context.isNull) decide(context, present);
    };
  }
  return (context) => {
    const parents = context.select(parentPath).filter((parent) => !parent.isNull && parent.plan?.supported !== false);
    const present = parents.some(isIn);
    if (present ? mayForbid : mayRequire && parents.length > 0) decide(context, present, parents);
  };
}
