/** A character set. Neither direction ever substitutes a character. */
export interface Charset {
  /** The name that texts use, by which the set can be found again. */
  readonly name: string;
  /** The bytes in a code unit, for UTF-16 and UTF-32. All other sets write line breaks as ASCII does. */
  readonly width?: 2 | 4;
  /** Whether the set switches with the escape sequences of ISO 2022. */
  readonly switches?: boolean;
  /** The text of bytes; `undefined` if they are not text in this set. */
  decode(bytes: Uint8Array): string | undefined;
  /** The bytes of text; `undefined` if the set lacks one of its characters. */
  encode(text: string): Uint8Array | undefined;
}

/** The text whose UTF-16 code units are the numbers. Given bytes, it shows their ASCII and loses none of the rest. */
export function textOfUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  // Engines limit the arguments of one call.
  for (let start = 0; start < units.length; start += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(start, start + 8192));
  }
  return text;
}

/** The bytes of several arrays, in one. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}
