import type { Store } from "../store.ts";

/** A message's ER7 text as bytes. */
export function encodeMessage(_store: Store, text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
