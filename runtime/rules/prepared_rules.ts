import type { Plan, PreparedProfile } from "../validation/plan.ts";
import { compileBinding } from "./compile_binding.ts";
import { compileCoConstraints } from "./compile_co_constraints.ts";
import { compileExpression } from "./compile_expression.ts";
import { compilePredicates } from "./compile_predicate.ts";
import type { Cursor } from "./cursor.ts";
import { type Check, FAIL, INCONCLUSIVE, PASS, type Test, titleOf } from "./evaluation.ts";
import type { Rules, Statement } from "./model.ts";

function compileStatement(statement: Statement, profile: PreparedProfile): Check {
  const assertion = compileExpression(statement.assertion, profile);
  const severity = statement.strength === "SHOULD" ? "warning" : "error";
  return (context) => {
    const { evaluation } = context;
    evaluation.lookAt(context);
    const verdict = assertion(context);
    if (verdict !== FAIL && verdict !== INCONCLUSIVE) return;
    const element = evaluation.culprit(context, statement.target);
    if (verdict === FAIL) evaluation.add(severity, "statement", element, titleOf(statement));
    else evaluation.undecided("statement", element, titleOf(statement));
  };
}

/** The rules of one context, compiled when a message first has that context. */
export class PreparedRules {
  /** Whether some repetitions follow another plan. */
  readonly sliced: boolean;
  readonly #source: Rules;
  readonly #profile: PreparedProfile;
  #checks: Check[] | undefined = undefined;
  #conditions: (Test | undefined)[] | undefined = undefined;

  constructor(source: Rules, profile: PreparedProfile) {
    this.sliced = source.slices !== undefined;
    this.#source = source;
    this.#profile = profile;
  }

  /** Reports what one occurrence of the context breaks. */
  check(context: Cursor): void {
    const checks = this.#checks ??= this.#compile();
    for (let index = 0; index < checks.length; index++) checks[index](context);
  }

  /** The plan of the slice that an occurrence belongs to, if any. */
  sliceFor(occurrence: Cursor): Plan | undefined {
    const slices = this.#source.slices ?? [], profile = this.#profile;
    const conditions = this.#conditions ??= slices.map(({ condition }) =>
      condition && compileExpression(condition, profile)
    );
    const slice = slices.find(({ repetition }, index) =>
      conditions[index] ? conditions[index](occurrence) === PASS : repetition === occurrence.repetition
    );
    return slice && profile.plan(slice.definition);
  }

  #compile(): Check[] {
    const { predicates = [], bindings = [], statements = [], coConstraints = [], slices = [] } = this.#source;
    const profile = this.#profile;
    // These rules run only for an occurrence that no slice took, so that is where an undecided slice is told of.
    const undecidedSlices = slices.map(({ description = "" }, index): Check => (context) => {
      if (this.#conditions?.[index]?.(context) !== INCONCLUSIVE) return;
      context.evaluation.undecided("statement", context, `whether this slice applies: ${description}`);
    });
    return [
      ...undecidedSlices,
      ...compilePredicates(predicates, profile),
      ...bindings.map((binding) => compileBinding(binding, profile)),
      ...statements.map((statement) => compileStatement(statement, profile)),
      ...coConstraints.map((table) => compileCoConstraints(table, profile)),
    ];
  }
}
