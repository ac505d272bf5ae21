import { COMPONENT, SUBCOMPONENT } from "../er7/delimiters.ts";
import type { Store } from "../store.ts";
import { Leaves, PLAIN } from "./leaves.ts";
import type { Plan } from "./plan.ts";

/** Reads a message through its leaves, without splitting any segment. The message must not change meanwhile. */
export class LeafReader {
  readonly store: Store;
  #leaves: Leaves | undefined = undefined;

  constructor(store: Store) {
    this.store = store;
  }

  /** Where the message's leaves are. */
  get leaves(): Leaves {
    return this.#leaves ??= Leaves.of(this.store);
  }

  /** Gives up the leaves for the next message. They are found again if they are needed after that. */
  release(): void {
    this.#leaves?.release();
    this.#leaves = undefined;
  }

  /** The plain text of a leaf of the segment at an index. */
  leafValue(index: number, leaf: number): string {
    const { starts, ends, textures } = this.leaves;
    const raw = this.store.segments[index].text.slice(starts[leaf], ends[leaf]);
    return textures[index] === PLAIN ? raw : this.store.decode(raw);
  }

  /** The plain text at a place in the first repetition of a field; empty when absent. */
  valueAt(index: number, field: number, component = 1, subcomponent = 1): string {
    const { leaves } = this;
    const leaf = leaves.seek(
      leaves.seek(leaves.fieldOf(index, field), COMPONENT, component),
      SUBCOMPONENT,
      subcomponent,
    );
    return leaf < 0 ? "" : this.leafValue(index, leaf);
  }

  /** The plan of a `varies` field, with the type that the segment at an index gives it. */
  resolve(plan: Plan, index: number): Plan {
    const { reference, secondReference: second } = plan.mapping!;
    const { leaves } = this, { text } = this.store.segments[index], leaf = leaves.fieldOf(index, reference);
    if (leaf < 0) return plan;
    const variants = plan.knownVariants.find(({ type }) => leaves.equals(text, leaf, type)) ??
      plan.variants(this.leafValue(index, leaf));
    const secondValue = second && variants?.needsSecondValue
      ? this.valueAt(index, second[0], second[1], second[2])
      : undefined;
    return variants?.choose(secondValue) ?? plan;
  }
}
