import { messageName } from "../../runtime/names.ts";
import type { Profile } from "../../runtime/profile.ts";
import { prepare } from "../../runtime/validation/plan.ts";
import { compareHeader } from "./compare/compare_header.ts";
import { compareStructure } from "./compare/compare_structure.ts";
import { Collector, type Comparison } from "./compare/comparison.ts";
import { pairMessages } from "./compare/pair_messages.ts";
import { definitionsAt, ruledPaths } from "./compare/rule_paths.ts";
import { withHeaderValues, withStatedValues } from "./fixed_values.ts";

export type { Comparison, Conflict, ConflictSide, Uncompared } from "./compare/comparison.ts";

/**
 * Tells whether every message that `derived` allows is also allowed by `base`, as `validate` judges it. The profiles
 * may be of different dialects, and may group their segments differently.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compare, parseProfile } from "@hapi/confgen";
 *
 * const profile = (usage: string) =>
 *   parseProfile(`<HL7v2xConformanceProfile HL7Version="2.5.1"><HL7v2xStaticDef MsgType="ADT" EventType="A01">
 *     <Segment Name="MSH" Usage="R" Max="1"/><Segment Name="PID" Usage="${usage}" Max="1"/>
 *   </HL7v2xStaticDef></HL7v2xConformanceProfile>`);
 *
 * assert.ok(compare(profile("O"), profile("R")).compatible);
 * assert.equal(compare(profile("R"), profile("O")).conflicts[0].path, "PID");
 * ```
 */
export function compare(base: Profile, derived: Profile): Comparison {
  const [asked, offered] = [prepare(base), prepare(derived)];
  const all = new Collector();
  for (const pair of pairMessages(base, derived)) {
    const settled = withHeaderValues(withStatedValues(pair.derived), derived.version);
    const out = new Collector(
      definitionsAt(settled, ruledPaths),
      definitionsAt(pair.base, ({ rules }) => rules?.predicates?.map(({ target }) => target) ?? []),
    );
    const at = { path: "", within: derived.messages.length > 1 ? [messageName(pair.derived)] : [] };
    if (pair.isGuess) {
      const subject = `The base's other messages for ${messageName(pair.derived)}`;
      out.skip("message", at, pair.base, subject, "no identifier says which is meant, so the first was taken");
    }
    compareHeader(out, at, asked.plan(pair.base), offered.plan(settled));
    compareStructure(out, at, asked.plan(pair.base), offered.plan(settled));
    all.add(out.result);
  }
  return all.result;
}
