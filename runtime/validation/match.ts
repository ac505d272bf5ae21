/**
 * Matches segments to their places, choosing the reading with the fewest errors.
 *
 * @module
 */
import { type Plan, UNLIMITED } from "./plan.ts";
import { type Place, type Step, structureOf } from "./structure.ts";

/** A reading of a message. */
export interface Match {
  /** The step that reaches each segment; `undefined` for a stray one. */
  steps: (Step | undefined)[];
  /** Whether the reading is known to have no error. */
  flawless: boolean;
}

// Each error costs about the same; the small differences settle ties.
const ERROR = 2 ** 24, MISSING = ERROR + 1, STRAY = ERROR + 2;

/** How many readings are followed at once. Only a profile that nests large, bounded repetitions can reach it. */
const MOST_READINGS = 256;

/** The open elements, at `depth` and below, that end with fewer repetitions than their minimum. */
export function tooFew(place: Place, counts: readonly number[], depth: number): Plan[] | undefined {
  let plans: Plan[] | undefined;
  for (let inner = depth; inner < place.checkedDepth; inner++) {
    if (counts[inner] < place.plans[inner].min) (plans ??= []).push(place.plans[inner]);
  }
  return plans;
}

/** Whether a step starts the first repetition too many. */
export function isFirstTooMany({ to, depth, repeats }: Step, counts: readonly number[]): boolean {
  return repeats && depth < to.checkedDepth && counts[depth] === to.plans[depth].max;
}

/** Updates the repetition counts of the open elements for a step. */
export function advance(counts: number[], { to, depth, repeats }: Step): void {
  counts[depth] = repeats ? counts[depth] + 1 : 1;
  for (let inner = depth + 1; inner < to.plans.length; inner++) counts[inner] = 1;
}

function costOf(from: Place, counts: readonly number[], step: Step): number {
  const short = from.hasMinimum && tooFew(from, counts, step.repeats ? step.depth + 1 : step.depth)?.length || 0;
  const excess = (step.unsupported ? ERROR : 0) + (isFirstTooMany(step, counts) ? ERROR : 0);
  return (step.gaps.length + short) * MISSING + excess;
}

function costOfEnding(place: Place, counts: readonly number[]): number {
  return (place.gapsAtEnd.length + (tooFew(place, counts, 0)?.length ?? 0)) * MISSING;
}

/** Takes the nearest step without an error each time. That reads nearly every conforming message. */
function readGreedily(start: Place, segments: readonly { name: string }[]): Step[] | undefined {
  const steps: Step[] = [];
  const counts: number[] = [];
  let place = start;
  for (const { name } of segments) {
    let next: Step | undefined;
    for (const step of place.stepsTo(name)) {
      if (costOf(place, counts, step) > 0) continue;
      next = step;
      break;
    }
    if (!next) return undefined;
    advance(counts, next);
    steps.push(next);
    place = next.to;
  }
  return costOfEnding(place, counts) === 0 ? steps : undefined;
}

interface Reading {
  place: Place;
  counts: number[];
  cost: number;
  step: Step | undefined;
  previous: Reading | undefined;
}

/** Readings with one key have the same future, so only the cheapest needs following. */
function keyOf({ place, counts }: Reading): string {
  let key = String(place.id);
  for (let depth = 0; depth < place.checkedDepth; depth++) {
    const { min, max } = place.plans[depth];
    key += `,${Math.min(counts[depth], max === UNLIMITED ? min : max + 1)}`;
  }
  return key;
}

/** Follows every distinct reading forward, a segment at a time (Viterbi's method). */
function readExhaustively(start: Place, segments: readonly { name: string }[]): (Step | undefined)[] {
  let readings: Reading[] = [{ place: start, counts: [], cost: 0, step: undefined, previous: undefined }];
  for (const { name } of segments) {
    const next = new Map<string, Reading>();
    const offer = (reading: Reading) => {
      const key = keyOf(reading);
      if (reading.cost < (next.get(key)?.cost ?? Infinity)) next.set(key, reading);
    };
    for (const previous of readings) {
      for (const step of previous.place.stepsTo(name)) {
        const counts = previous.counts.slice();
        advance(counts, step);
        offer({
          place: step.to,
          counts,
          cost: previous.cost + costOf(previous.place, previous.counts, step),
          step,
          previous,
        });
      }
      if (previous.place !== start) offer({ ...previous, cost: previous.cost + STRAY, step: undefined, previous });
    }
    // The sort is stable, so among equals the nearest step stays first.
    readings = [...next.values()].sort((a, b) => a.cost - b.cost).slice(0, MOST_READINGS);
  }
  const total = ({ place, counts, cost }: Reading) => cost + costOfEnding(place, counts);
  const steps: (Step | undefined)[] = [];
  let reading = readings.reduce((best, candidate) => total(candidate) < total(best) ? candidate : best);
  for (; reading.previous; reading = reading.previous) steps.push(reading.step);
  return steps.reverse();
}

/** Reads a message's segments, MSH first, against a message plan. */
export function matchSegments(message: Plan, segments: readonly { name: string }[]): Match {
  const { start } = structureOf(message);
  const steps = readGreedily(start, segments);
  return steps ? { steps, flawless: true } : { steps: readExhaustively(start, segments), flawless: false };
}
