/**
 * UTF-8 with a few bytes that are not, as when a field is cut within a character or an editor saves one word in its own
 * code page. Reading all of it in a code page would garble every other accent.
 *
 * @module
 */
import type { Charset } from "./charset.ts";
import { WINDOWS_1252 } from "./single_byte.ts";
import { UTF_8 } from "./unicode.ts";

/** The length of the UTF-8 character at an offset; 0 if none starts there. */
function characterLength(bytes: Uint8Array, offset: number): number {
  const lead = bytes[offset], second = bytes[offset + 1];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  // These would be a character written too long, a surrogate, or past the end of Unicode.
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let next = 1; next < length; next++) if ((bytes[offset + next] & 0xc0) !== 0x80) return 0;
  return length;
}

/** É and ß end words, and before a closing quotation mark of Windows-1252 they pass for UTF-8. */
const AMBIGUOUS_LEADS = [0xc9, 0xdf];

/** Whether bytes that are not all UTF-8 have at least as many of its characters beyond ASCII as stray bytes. */
export function isMostlyUtf8(bytes: Uint8Array): boolean {
  let balance = 0;
  for (let offset = 0, length; offset < bytes.length; offset += length || 1) {
    length = characterLength(bytes, offset);
    if (length === 0) balance--;
    else if (length > 1 && !AMBIGUOUS_LEADS.includes(bytes[offset])) balance++;
  }
  return balance >= 0;
}

const STRAYS = WINDOWS_1252.decode(Uint8Array.from({ length: 256 }, (_, byte) => byte))!;

/** Reads UTF-8, and each stray byte as Windows-1252. Writes UTF-8. */
export const UTF_8_WITH_STRAYS: Charset = {
  name: "UTF-8 with stray bytes",
  decode(bytes) {
    let text = "", start = 0;
    for (let offset = 0, length; offset < bytes.length; offset += length || 1) {
      length = characterLength(bytes, offset);
      if (length > 0) continue;
      text += UTF_8.decode(bytes.subarray(start, offset)) + STRAYS[bytes[offset]];
      start = offset + 1;
    }
    return text + UTF_8.decode(bytes.subarray(start));
  },
  encode: UTF_8.encode,
};
