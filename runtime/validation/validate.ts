import type { Finding } from "../finding.ts";
import { type Message, storeOf } from "../message.ts";
import type { MessageDefinition, Profile } from "../profile.ts";
import { RuleCheck } from "../rules/rule_check.ts";
import { checkHeader } from "./check_header.ts";
import { SegmentCheck } from "./check_segment.ts";
import { StructureCheck } from "./check_structure.ts";
import { matchSegments } from "./match.ts";
import { prepare } from "./plan.ts";
import { Report, type ValidateOptions } from "./report.ts";
import { selectDefinition } from "./select_definition.ts";

/**
 * Checks a message against a profile. Where the profile defines several messages, MSH-21 and then MSH-9 choose one.
 *
 * @returns The findings, in the order of the message. It conforms when none has severity `error`.
 */
export function validate(message: Message, profile: Profile, options: ValidateOptions = {}): Finding[] {
  const store = storeOf(message);
  const report = new Report(store, options);
  checkMessage(report, profile, selectDefinition(store, prepare(profile).source.messages));
  return report.findings;
}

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
  for (let index = 0; index < store.segments.length; index++) {
    if (report.full) return;
    const placed = structure.segment(index);
    content.segment(index, placed && rules ? rules.segment(index)!.plan : placed);
  }
  structure.end();
  if (!rules) return;
  rules.checkContainers();
  report.sort();
}
