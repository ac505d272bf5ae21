import type { Plan } from "../validation/plan.ts";
import type { Report } from "../validation/report.ts";
import type { Step } from "../validation/structure.ts";
import { Cursor, GROUP, SEGMENT } from "./cursor.ts";
import { Evaluation } from "./evaluation.ts";

/** Checks the rules of one message. Only a message whose plan has rules gets one. */
export class RuleCheck {
  readonly #root: Cursor;
  /** By index in the message; none for a stray segment. */
  readonly #segments: (Cursor | undefined)[] = [];

  /** Puts the segments into the groups that the steps of their match enter. */
  constructor(report: Report, message: Plan, steps: readonly (Step | undefined)[]) {
    const evaluation = new Evaluation(report);
    const open = [this.#root = new Cursor(evaluation, undefined, message, GROUP, 1, 1)];
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      this.#segments.push(undefined);
      if (!step) continue;
      const { plans, indexes } = step.to;
      for (let depth = step.depth; depth < plans.length; depth++) {
        const level = depth === plans.length - 1 ? SEGMENT : GROUP;
        open[depth + 1] = open[depth].addMember(plans[depth], level, indexes[depth] + 1, index);
      }
      this.#segments[index] = open[plans.length];
    }
  }

  /** The segment at an index, under the plan of its slice. */
  segment(index: number): Cursor | undefined {
    return this.#segments[index];
  }

  /** Checks the rules of one repetition of a field, and those of its parts. The null has no parts to check. */
  checkElement(element: Cursor): void {
    const { rules, children, ruledChildren } = element.plan!;
    if (children.length > 0 && element.isNull) return;
    rules?.check(element);
    for (const position of ruledChildren) {
      const part = element.child(position, 1);
      if (part) this.checkElement(part);
    }
  }

  /** Checks the rules of the segments, of the groups and of the message. */
  checkContainers(container: Cursor = this.#root): void {
    if (container.evaluation.report.full) return;
    for (const position of container.members ? container.plan!.ruledChildren : []) {
      for (const member of container.children(position)) this.checkContainers(member);
    }
    container.plan!.rules?.check(container);
  }
}
