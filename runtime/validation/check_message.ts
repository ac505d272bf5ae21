import type { MessageDefinition, Profile } from "../profile.ts";
import { RuleCheck } from "../rules/rule_check.ts";
import { checkHeader } from "./check_header.ts";
import { SegmentCheck } from "./check_segment.ts";
import { StructureCheck } from "./check_structure.ts";
import { matchSegments } from "./match.ts";
import { prepare } from "./plan.ts";
import type { Report } from "./report.ts";

/** Adds all that is wrong with a message, as one of a profile's messages, to its report. */
export function checkMessage(report: Report, profile: Profile, definition: MessageDefinition): void {
  const { store } = report;
  const plan = prepare(profile).plan(definition);
  const match = matchSegments(plan, store.segments);
  const structure = new StructureCheck(report, plan, match);
  const rules = plan.hasRules ? new RuleCheck(report, plan, match.steps) : undefined;
  const content = new SegmentCheck(report, rules);
  for (const finding of store.findings) report.add(finding);
  checkHeader(report, definition, profile.version);
  for (let index = 0; index < store.segments.length && !report.full; index++) {
    const placed = structure.segment(index);
    content.segment(index, placed && rules ? rules.segment(index)!.plan : placed);
  }
  if (!report.full) structure.end();
  rules?.checkContainers();
  if (rules) report.sort();
  // A plugin may have kept its context, which must never see another message.
  if (!report.options.plugins) report.release();
}
