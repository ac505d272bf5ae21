/**
 * What the parts of the page are given to work with. It holds types only.
 *
 * @module
 */
import type { ComponentChildren } from "preact";
import type { DraftState, Edit, State } from "../protocol.ts";
import type { Selection } from "./selection.ts";

/** The page, whether or not a profile is open. */
export interface Page {
  state: State;
  /** Runs an action after those before it, and shows the state that it gives, or its error. Says if it went well. */
  perform(action: () => Promise<State | undefined>): Promise<boolean>;
  /** Shows a dialog, or with `null` closes it. */
  showDialog(dialog: ComponentChildren): void;
}

/** The page with a profile open. */
export interface Editor extends Page {
  draft: DraftState;
  selection: Selection;
  edit(edit: Edit): Promise<boolean>;
}
