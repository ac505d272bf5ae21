import { fromEr7 } from "./er7/from_er7.ts";
import { type Limits, resolveLimits } from "./limits.ts";
import type { Store } from "./store.ts";

/** How to read a message. */
export interface ParseOptions {
  /** The character set of bytes, whatever the message declares. */
  charset?: string;
  /** Limits to raise or lower. */
  limits?: Limits;
}

/** Reads one message. */
export function readMessage(input: string | Uint8Array, options: ParseOptions = {}): Store {
  const text = typeof input === "string" ? input : new TextDecoder(options.charset, { fatal: true }).decode(input);
  return fromEr7(text, resolveLimits(options.limits));
}
