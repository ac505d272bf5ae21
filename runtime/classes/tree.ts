import type { StoredSegment } from "../er7/stored_segment.ts";
import type { MessageDefinition, Profile } from "../profile.ts";
import type { Binding, Store } from "../store.ts";
import { matchSegments } from "../validation/match.ts";
import { type Plan, prepare } from "../validation/plan.ts";
import { type Place, structureOf } from "../validation/structure.ts";
import { Branch, type Trunk } from "./branch.ts";

/**
 * The groups of a message, laid over its flat list of segments.
 *
 * @internal
 */
export class Tree implements Trunk, Binding {
  readonly store: Store;
  readonly profile: Profile;
  readonly definition: MessageDefinition;
  readonly plan: Plan;
  readonly strays: Set<StoredSegment> = new Set();
  reshaped = false;
  /** The count of edits at which the message was last found to conform, under no options. */
  conformedAt = -1;
  #root: Branch | undefined = undefined;

  constructor(store: Store, profile: Profile, definition: MessageDefinition) {
    this.store = store;
    this.profile = profile;
    this.definition = definition;
    this.plan = prepare(profile).plan(definition);
  }

  /** The message's branch. The segments are matched when it is first needed. */
  get root(): Branch {
    if (this.#root) return this.#root;
    const root = this.#root = new Branch(this, this.plan);
    const { segments } = this.store;
    if (segments.length === 0) return root;
    const open = [root];
    matchSegments(this.plan, segments).steps.forEach((step, at) => {
      if (!step) return void this.strays.add(segments[at]);
      const { indexes } = step.to;
      for (let depth = step.depth; depth < indexes.length; depth++) {
        open[depth + 1] = open[depth].child(indexes[depth], open[depth].branches(indexes[depth]).length + 1);
      }
      open[indexes.length].hold(segments[at]);
    });
    return root;
  }

  /** Inserts a segment that was set by path: as late as the profile has room for it, else last, as a stray. */
  place(segment: StoredSegment): void {
    const { root } = this;
    const last = this.store.named(segment.name).at(-1);
    // A segment put before a stray of its name would take over that one's path.
    for (const anchor of last && this.strays.has(last) ? [] : root.presentFromLast()) {
      const branch = this.#vacancyAfter(anchor, segment.name);
      if (branch) return branch.attach(segment);
      if (anchor.segment === last) break;
    }
    this.strays.add(segment);
    this.store.insert(this.store.segments.length, segment);
  }

  /** The place of a segment's branch, and the branches that lead to it, outermost first. */
  locate(branch: Branch): { place: Place; lineage: Branch[] } {
    const lineage: Branch[] = [];
    for (let step = branch; step.parent; step = step.parent) lineage.unshift(step);
    const place = structureOf(this.plan).places.get(branch.plan.name)!
      .find(({ indexes }) =>
        indexes.length === lineage.length && lineage.every(({ index }, at) => indexes[at] === index)
      )!;
    return { place, lineage };
  }

  #vacancyAfter(anchor: Branch, name: string): Branch | undefined {
    const { place, lineage } = this.locate(anchor);
    for (const { to, depth, repeats, gaps, unsupported } of place.stepsTo(name)) {
      // Starting a group again without its required first segment is never what was meant.
      if (unsupported || (repeats && gaps.some(({ entered }) => entered))) continue;
      const number = repeats ? lineage[depth].number + 1 : 1;
      if (number > to.plans[depth].max) continue;
      let branch = lineage[depth].parent!.child(to.indexes[depth], number);
      if (repeats && branch.size > 0) continue;
      for (const index of to.indexes.slice(depth + 1)) branch = branch.child(index, 1);
      if (!branch.segment) return branch;
    }
  }
}
