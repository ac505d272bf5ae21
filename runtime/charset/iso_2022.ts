/**
 * ISO 2022, in which escape sequences switch between sets. `TextDecoder` has only ISO-2022-JP, which lacks JIS X 0212
 * and reads the delimiters `\` and `~` as `¥` and `‾`, so Japanese goes through EUC-JP: the same codes with a bit set.
 *
 * @module
 */
import { type Charset, textOfUnits } from "./charset.ts";
import { multiByteCharset } from "./multi_byte.ts";
import { iso8859Charset } from "./single_byte.ts";

/** The Japanese sets, by the sequence that switches to each. */
export const KANJI = "$B", SUPPLEMENTARY_KANJI = "$(D", KATAKANA = "(I";

/** The bytes in a character of each Japanese set, and what EUC-JP puts before them. */
const JAPANESE = new Map([
  [KANJI, { size: 2, prefix: [] }],
  ["$@", { size: 2, prefix: [] }],
  [SUPPLEMENTARY_KANJI, { size: 2, prefix: [0x8f] }],
  [KATAKANA, { size: 1, prefix: [0x8e] }],
]);
/** The last letter of the sequence for each of the parts 1 to 9 of ISO 8859. */
const ISO_8859_LETTERS = "ABCDLGFHM";
// deno-lint-ignore no-control-regex
const SWITCH = /\x1b(\$[B@]|\$\(D|\([BJI]|-[ABCDLGFHM]|\$\)C)/;

let eucJp: Charset | undefined;

/** Whether text, or bytes shown as text, holds a sequence that switches sets. */
export function usesIso2022(text: string): boolean {
  return text.includes("\x1b") && SWITCH.test(text);
}

function decodeJapanese(run: Uint8Array, { size, prefix }: { size: number; prefix: number[] }): string | undefined {
  const bytes: number[] = [];
  for (let offset = 0; offset < run.length;) {
    // A line must end in ASCII. Where it does not, there is no telling which of its bytes are delimiters.
    if (run[offset] < 0x20 || run[offset] > 0x7e) return undefined;
    if (run[offset] === 0x20) bytes.push(run[offset++]);
    else bytes.push(...prefix, ...run.subarray(offset, offset += size).map((byte) => byte ^ 0x80));
  }
  return (eucJp ??= multiByteCharset("euc-jp")!).decode(Uint8Array.from(bytes));
}

function decode(bytes: Uint8Array, initial: Charset): string | undefined {
  const pieces = textOfUnits(bytes).split(SWITCH);
  let text = "", lower = "(B", upper = initial, offset = 0;
  for (let index = 0; index < pieces.length; index += 2) {
    const run = bytes.subarray(offset, offset += pieces[index].length);
    const japanese = JAPANESE.get(lower);
    const decoded = japanese ? decodeJapanese(run, japanese) : upper.decode(run);
    if (decoded === undefined) return undefined;
    text += decoded;
    const sequence = pieces[index + 1] ?? "";
    offset += 1 + sequence.length;
    if (sequence[0] === "-") upper = iso8859Charset(ISO_8859_LETTERS.indexOf(sequence[1]) + 1);
    else if (sequence === "$)C") upper = multiByteCharset("euc-kr")!;
    else lower = sequence;
  }
  return text;
}

function encode(text: string, initial: Charset, alternates: readonly string[]): Uint8Array | undefined {
  // A switch in the data would change how all after it is read.
  if (usesIso2022(text)) return undefined;
  const bytes: number[] = [];
  let current = "(B";
  const put = (sequence: string, codes: Iterable<number>) => {
    if (sequence !== current) bytes.push(0x1b, ...new TextEncoder().encode(current = sequence));
    bytes.push(...codes);
  };
  for (const character of text) {
    const plain = initial.encode(character);
    if (plain) {
      put("(B", plain);
      continue;
    }
    const euc = (eucJp ??= multiByteCharset("euc-jp")!).encode(character);
    const sequence = euc?.[0] === 0x8f ? SUPPLEMENTARY_KANJI : euc?.[0] === 0x8e ? KATAKANA : KANJI;
    if (!euc || !alternates.includes(sequence)) return undefined;
    put(sequence, euc.subarray(sequence === KANJI ? 0 : 1).map((byte) => byte ^ 0x80));
  }
  put("(B", []);
  return Uint8Array.from(bytes);
}

/**
 * A set that starts as `initial` and may switch.
 *
 * @param alternates The Japanese sets that may be written. All are read.
 */
export function iso2022Charset(initial: Charset, alternates: readonly string[]): Charset {
  return {
    name: alternates.length > 0 ? "ISO-2022-JP" : initial.name,
    switches: true,
    decode: (bytes) => decode(bytes, initial),
    encode: (text) => encode(text, initial, alternates),
  };
}
