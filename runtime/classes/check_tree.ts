import type { Finding } from "../finding.ts";
import { requiredText, tooFewText, tooManyText } from "../validation/check_structure.ts";
import { matchSegments } from "../validation/match.ts";
import type { Report } from "../validation/report.ts";
import type { Branch } from "./branch.ts";
import type { Tree } from "./tree.ts";

/**
 * Reports where the groups that were built differ from those that the text reads as. ER7 does not mark groups, so an
 * NTE put in a group that lacks its OBX would conform, as a note on something else.
 */
export function checkTree(report: Report, tree: Tree): void {
  const moved = firstMoved(tree);
  if (moved === undefined) return;
  const faults = groupFaults(report, tree.root);
  const known = new Set(report.findings.map(({ rule, path }) => `${rule} ${path}`));
  for (const fault of faults) if (!known.has(`${fault.rule} ${fault.path}`)) report.add(fault);
  if (faults.length > 0) return;
  report.add({
    severity: "warning",
    rule: "unexpected",
    path: report.pathOf(moved),
    line: tree.store.lineOf(moved),
    message: "ER7 does not mark groups, and a receiver will read this segment into another place than it was given",
  });
}

/** The index of the first segment that the text puts elsewhere than its branch does. */
function firstMoved(tree: Tree): number | undefined {
  const { segments } = tree.store;
  const { steps } = matchSegments(tree.plan, segments);
  const open: Branch[] = [];
  let index = 0;
  for (const branch of tree.root.present()) {
    index = segments.indexOf(branch.segment!, index);
    const step = steps[index];
    if (!step) return index;
    let depth = step.to.indexes.length - 1;
    let current = branch;
    for (; current.parent; current = current.parent, depth--) {
      const starts = open[depth] !== current;
      if (current.index !== step.to.indexes[depth] || starts !== depth >= step.depth) return index;
      open[depth] = current;
    }
    if (depth >= 0) return index;
  }
}

function groupFaults(report: Report, group: Branch): Finding[] {
  const indexOf = (branch: Branch) => report.store.segments.indexOf(branch.present()[0].segment!);
  const fault = (rule: Finding["rule"], path: string, at: Branch, message: string): Finding => (
    { severity: "error", rule, path, line: report.store.lineOf(indexOf(at)), message }
  );
  return group.plan.children.flatMap((plan, index) => {
    if (!plan.supported) return [];
    const present = group.branches(index).filter(({ size }) => size > 0);
    const faults = present.flatMap((branch) => branch.isSegment ? [] : groupFaults(report, branch));
    const excess = present[plan.max];
    if (excess) faults.push(fault("cardinality", report.pathOf(indexOf(excess)), excess, tooManyText(plan)));
    if (present.length === 0 && plan.required) faults.push(fault("required", plan.name, group, requiredText(plan)));
    if (present.length > 0 && present.length < plan.min) {
      faults.push(fault("cardinality", plan.name, group, tooFewText(plan)));
    }
    return faults;
  });
}
