import { describeLimit } from "../limits.ts";
import { advance, isFirstTooMany, type Match, tooFew } from "./match.ts";
import type { Plan } from "./plan.ts";
import type { Report } from "./report.ts";
import { type Gap, type Place, structureOf } from "./structure.ts";

/** The text of a `required` finding. */
export function requiredText(plan: Plan): string {
  return `${plan.label} is required`;
}

/** The text of a `not-supported` finding. */
export function unsupportedText(plan: Plan): string {
  return `${plan.label} is not supported by the profile, and must not be sent`;
}

/** The text of a `cardinality` finding for a repetition too many. */
export function tooManyText({ label, max }: Plan): string {
  return max === 1 ? `${label} does not repeat` : `${label} may have at most ${max} repetitions`;
}

/** The text of a `cardinality` finding for too few repetitions. */
export function tooFewText({ label, min }: Plan): string {
  return `${label} needs at least ${min} repetitions`;
}

/** Reports what is wrong with the order and number of segments, as it is told of each in turn. */
export class StructureCheck {
  readonly #report: Report;
  readonly #match: Match;
  readonly #counts: number[] = [];
  #place: Place;

  constructor(report: Report, message: Plan, match: Match) {
    this.#report = report;
    this.#match = match;
    this.#place = structureOf(message).start;
  }

  /** Checks the step to a segment, and returns the plan that its content is to be checked against, if any. */
  segment(index: number): Plan | undefined {
    const report = this.#report;
    const step = this.#match.steps[index];
    if (!step) return void this.#stray(index);
    if (!this.#match.flawless) {
      this.#leave(index, step.repeats ? step.depth + 1 : step.depth, step.gaps);
      if (step.unsupported) report.error("not-supported", index, undefined, unsupportedText(step.unsupported));
      if (isFirstTooMany(step, this.#counts)) {
        report.error("cardinality", index, undefined, tooManyText(step.to.plans[step.depth]));
      }
    }
    advance(this.#counts, step);
    this.#place = step.to;
    if (this.#counts[step.depth] === report.limits.repetitions + 1) {
      const text = `${step.to.plans[step.depth].label} repeats past ${describeLimit(report.limits, "repetitions")}`;
      report.error("syntax", index, undefined, text);
    }
    return step.to.checkedDepth === step.to.plans.length ? step.to.segment : undefined;
  }

  /** Checks the end of the message. */
  end(): void {
    this.#leave(this.#match.steps.length - 1, 0, this.#place.gapsAtEnd);
  }

  #stray(index: number): void {
    const { name, text } = this.#report.store.segments[index];
    if (name) this.#report.error("unexpected", index, undefined, `The profile has no place for segment ${name} here`);
    else this.#report.error("syntax", index, undefined, "The line does not start with a segment ID", text);
  }

  #leave(index: number, depth: number, gaps: readonly Gap[]): void {
    const line = this.#report.store.lineOf(index);
    for (const plan of tooFew(this.#place, this.#counts, depth) ?? []) {
      this.#report.add({ severity: "error", rule: "cardinality", path: plan.name, line, message: tooFewText(plan) });
    }
    for (const { plan } of gaps) {
      this.#report.add({ severity: "error", rule: "required", path: plan.name, line, message: requiredText(plan) });
    }
  }
}
