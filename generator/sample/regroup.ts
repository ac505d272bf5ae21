import { matchSegments } from "../../runtime/validation/match.ts";
import { Draft } from "./draft.ts";
import { fill } from "./grow.ts";

/**
 * The draft in the groups that a receiver will read its segments into. ER7 does not mark groups, so a segment may be
 * read into another place than it was made for, and must then hold what that place asks.
 */
export function regroup(root: Draft): Draft {
  const segments = root.segments();
  const { steps } = matchSegments(root.plan, segments.map(({ plan }) => plan));
  const isInPlace = (segment: Draft, at: number) => {
    const lineage = segment.lineage.toReversed().slice(1), step = steps[at];
    const depth = lineage.findIndex((draft) => !segments[at - 1]?.lineage.includes(draft));
    return !step || (step.depth === depth && step.to.indexes.join() === lineage.map(({ index }) => index).join());
  };
  if (segments.every(isInPlace)) return root;
  const open = [new Draft(root.sheet, root.plan)];
  for (const step of steps) {
    if (!step) continue;
    const { indexes } = step.to;
    for (let depth = step.depth; depth < indexes.length; depth++) open[depth + 1] = open[depth].append(indexes[depth]);
    const segment = open[indexes.length];
    if (!root.sheet.attempt(() => fill(segment, root.sheet.full).length === 0)) segment.remove();
  }
  return open[0];
}
