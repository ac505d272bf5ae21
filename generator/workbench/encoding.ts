/**
 * Writes an edited profile in the encoding that it came in, with its byte order mark and whatever trails it.
 *
 * @module
 */
import { Buffer } from "node:buffer";

type Encode = (text: string) => Buffer;

const DECLARED = /^(\s*<\?xml[^>]*\sencoding\s*=\s*["'])([^"']*)/;

const utf8: Encode = (text) => Buffer.from(text, "utf8");
const utf16le: Encode = (text) => Buffer.from(text, "utf16le");
const utf16be: Encode = (text) => utf16le(text).swap16();

/**
 * The file itself shows which byte each of its characters has, whatever its code page. A character that is new to it
 * stands in a value or a note, where a character reference may take its place.
 */
function singleByte(bytes: Buffer, original: string): Encode {
  const offset = bytes.indexOf("<") - original.indexOf("<");
  const codes = new Map<string, string>();
  for (const { 0: character, index } of original.matchAll(/\P{ASCII}/gu)) {
    codes.set(character, String.fromCharCode(bytes[offset + index]));
  }
  const encodeOne = (character: string) => codes.get(character) ?? `&#${character.codePointAt(0)};`;
  return (text) => Buffer.from(text.replace(/\P{ASCII}/gu, encodeOne), "latin1");
}

/**
 * The bytes to save. A file that cannot be written back as it was, such as one in Shift_JIS, becomes UTF-8 once it is
 * changed.
 *
 * @param file The bytes that were opened.
 * @param original The text that they were read as.
 */
export function encodeLike(file: Uint8Array, original: string, text: string): Uint8Array {
  if (text === original) return file;
  const bytes = Buffer.from(file);
  const declared = DECLARED.exec(original)?.[2] ?? "UTF-8";
  // Pure ASCII fits both, and then the declaration says how new characters will be read.
  const narrow = [utf8, singleByte(bytes, original)];
  if (!/^utf-?8$/i.test(declared)) narrow.reverse();
  for (const encode of [...narrow, utf16le, utf16be]) {
    const old = encode(original), start = bytes.indexOf(old);
    // UTF-16 may fit in the wrong byte order too, one byte off.
    if (start < 0 || (start % 2 === 1 && !narrow.includes(encode))) continue;
    return Buffer.concat([bytes.subarray(0, start), encode(text), bytes.subarray(start + old.length)]);
  }
  return utf8(`${text.replace(DECLARED, "$1UTF-8")}\n`);
}
