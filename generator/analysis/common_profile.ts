import { messageName } from "../../runtime/names.ts";
import type { MessageDefinition, Profile } from "../../runtime/profile.ts";
import { prepare } from "../../runtime/validation/plan.ts";
import { toClassicXml } from "../emitters/classic_xml.ts";
import { parseProfile } from "../readers/parse_profile.ts";
import { classicPart } from "./common/classic_part.ts";
import { CommonTables } from "./common/common_tables.ts";
import { keepRules } from "./common/keep_rules.ts";
import { commonNotes, commonRules, type Merge, type Merged } from "./common/merge.ts";
import { mergeStructure } from "./common/merge_structure.ts";
import { compare } from "./compare.ts";
import { align } from "./compare/align.ts";
import { compareHeader } from "./compare/compare_header.ts";
import { compareMessage } from "./compare/compare_message.ts";
import { layout } from "./compare/compare_rules.ts";
import { Collector, type Conflict } from "./compare/comparison.ts";
import { withHeaderValues } from "./fixed_values.ts";

/** The profile that satisfies two others, or why there is none. */
export interface CommonProfile {
  /** The profile as an `HL7v2xConformanceProfile` with its tables, for `parseProfile`; absent when there is none. */
  xml?: string;
  /** The conflicts that rule a common profile out; none when there is one. */
  conflicts: Conflict[];
  /** The conflicts that were settled by leaving out an optional element, or one message of several. */
  leftOut: Conflict[];
  /** What either profile asks that the common one does not ensure, such as IGAMT's co-constraints. */
  notKept: string[];
}

/**
 * Makes the profile whose messages both `base` and `derived` allow. It is compared with both before it is returned.
 *
 * @throws {ConformanceException} If a profile's text holds a character that XML cannot.
 */
export function commonProfile(base: Profile, derived: Profile): CommonProfile {
  const parts = [base, derived].map((profile) => classicPart(prepare(profile).source));
  const [asked, offered] = parts.map(({ profile }) => profile);
  const name = [...new Set([base.name, derived.name])].filter(Boolean).join(" and ");
  const merged = mergeProfiles(asked, offered);
  let { conflicts } = merged;
  // Merging place by place is not enough where a segment fits several places, or groups overlap. One of the two may
  // then lie within the other all the same.
  for (const candidate of [merged.profile, offered, asked]) {
    if (candidate.messages.length === 0) continue;
    const xml = toClassicXml({ ...candidate, name });
    const common = parseProfile(xml);
    const remaining = remainingConflicts(asked, offered, common);
    if (remaining.length === 0) {
      const leftOut = candidate === merged.profile ? distinct([...merged.leftOut, ...merged.conflicts]) : [];
      const notKept = new Set(parts.flatMap(({ profile, lost }) => [...notEnsured(profile, common), ...lost]));
      return { xml, conflicts: [], leftOut, notKept: [...notKept] };
    }
    if (candidate === merged.profile) conflicts = remaining;
  }
  return { conflicts: distinct(conflicts), leftOut: [], notKept: [] };
}

/** The conflicts of a common profile with either side, told as conflicts between the two sides. */
function remainingConflicts(asked: Profile, offered: Profile, common: Profile): Conflict[] {
  // A rule that could not be kept is listed, and rules nothing out.
  const [base, derived] = [asked, offered].map((profile) => (
    { ...profile, messages: profile.messages.map((message) => keepRules(message, "none")) }
  ));
  return [
    ...compare(base, common).conflicts.map((conflict) => ({ ...conflict, derived: { text: conflict.derived.text } })),
    ...compare(derived, common).conflicts.map((conflict) => ({
      ...conflict,
      base: { text: conflict.derived.text },
      derived: conflict.base,
    })),
  ];
}

/** The messages that could be merged, and the conflicts of the others. */
function mergeProfiles(
  asked: Profile,
  offered: Profile,
): { profile: Profile; conflicts: Conflict[]; leftOut: Conflict[] } {
  const merge: Merge = { tables: new CommonTables(offered), leftOut: [] };
  const merged = offered.messages.map((message) => mergeMessage(merge, asked, offered, message));
  const profile = {
    ...offered,
    version: offered.version || asked.version,
    messages: merged.filter(({ conflicts }) => conflicts.length === 0).map(({ definition }) => definition),
    tables: merge.tables.tables.filter(({ codes }) => codes.length > 0),
  };
  return { profile, conflicts: merged.flatMap(({ conflicts }) => conflicts), leftOut: merge.leftOut };
}

function mergeMessage(
  merge: Merge,
  asked: Profile,
  offered: Profile,
  message: MessageDefinition,
): Merged<MessageDefinition> {
  const sides = [compareMessage(asked, offered, message).base, message];
  // Paths between segments count positions, which hold only if both sides lay out their segments alike.
  const [base, derived] = layout(sides[0]) === layout(message)
    ? sides
    : sides.map((side) => keepRules(side, "within segments"));
  const within = offered.messages.length > 1 ? [messageName(derived)] : [];
  const definition: MessageDefinition = {
    ...derived,
    type: derived.type || base.type,
    event: derived.event || base.event,
    structure: derived.structure || base.structure,
    notes: commonNotes(base, derived),
    rules: commonRules(base, derived),
  };
  const version = offered.version || asked.version;
  const out = new Collector();
  compareHeader(
    out,
    { path: "", within },
    prepare(asked).plan(base),
    prepare({ ...offered, version }).plan(definition),
  );
  // Two names for one structure can be settled, by leaving MSH-9.3 out.
  const conflicts = out.result.conflicts.filter(({ path }) => path !== "MSH-9.3");
  const planOf = (profile: Profile, message: MessageDefinition) =>
    prepare(profile).plan(out.result.compatible ? message : withHeaderValues({ ...message, type: "", event: "" }, ""));
  const messages = { base: planOf(asked, base), derived: planOf(offered, derived), within };
  const children = mergeStructure(merge, messages, align(messages.base, messages.derived));
  return {
    definition: { ...definition, children: children.definition },
    conflicts: [...conflicts, ...children.conflicts],
  };
}

function distinct(conflicts: Conflict[]): Conflict[] {
  const out = new Collector();
  out.add({ conflicts, notCompared: [] });
  return out.result.conflicts;
}

/** What a profile asks that the common one is not known to keep to. */
function notEnsured(profile: Profile, common: Profile): string[] {
  const { conflicts, notCompared } = compare(profile, common);
  // A condition in prose is carried over as prose, and a table without codes by its name.
  const checked = notCompared.filter(({ kind }) => kind !== "condition" && kind !== "shared-table");
  return [...conflicts.map(({ path, base }) => `${path}: ${base.text}`), ...checked.map(({ subject }) => subject)];
}
