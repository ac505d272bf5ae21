import type { PreparedProfile } from "../validation/plan.ts";
import { BLOCKED, CodeLookup, EXCLUDED, UNLISTED, WRONG_SYSTEM } from "./code_lookup.ts";
import type { Cursor } from "./cursor.ts";
import type { Check } from "./evaluation.ts";
import type { ValueSetBinding } from "./model.ts";

/** Reports each bound element whose code its value sets do not allow. */
export function compileBinding(binding: ValueSetBinding, profile: PreparedProfile): Check {
  const { target, tables, code, system, strength } = binding;
  const lookup = new CodeLookup(binding, profile);
  const open = lookup.sets.some(({ table }) => table.open);
  const [severity, must] = strength === "required" ? ["error", "must"] as const : ["warning", "should"] as const;
  const names = `table ${tables.join(" or ")}`;
  const expected = code === undefined ? `a code of ${names}` : `the code ${JSON.stringify(code)}`;

  const check = (element: Cursor) => {
    if (element.plan?.supported === false) return;
    const { evaluation } = element;
    const standing = lookup.standing(element);
    if (standing < WRONG_SYSTEM || standing > BLOCKED || (standing === UNLISTED && open)) return;
    const part = evaluation.culprit(element);
    const label = part.plan?.label ?? "The element";
    if (standing === BLOCKED) {
      evaluation.unreachable();
      evaluation.undecided("table", part, `${label} ${must} hold ${expected}`);
    } else if (standing === WRONG_SYSTEM) {
      const wanted = system ? `be ${JSON.stringify(system)}` : `name the coding system that the code has in ${names}`;
      evaluation.add(severity, "table", part, `${label} ${must} ${wanted}`);
    } else if (!lookup.sets.every((set) => part.plan?.tables.includes(set))) {
      // Otherwise the scan of the segment has reported the code.
      const demand = standing === EXCLUDED ? `not be a code that ${names} excludes` : `be ${expected}`;
      evaluation.add(severity, "table", part, `${label} ${must} ${demand}`);
    }
  };
  if (lookup.sets.length === 0) return () => {};
  return target.length === 0 ? check : (context) => context.select(target).forEach(check);
}
