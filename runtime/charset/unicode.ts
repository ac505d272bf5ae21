import { type Charset, textOfUnits } from "./charset.ts";

/** Matches half of a surrogate pair, which is no character. */
export const LONE_SURROGATE = /\p{Surrogate}/u;

const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const encoder = new TextEncoder();

/** UTF-8. */
export const UTF_8: Charset = {
  name: "UTF-8",
  decode(bytes) {
    try {
      return decoder.decode(bytes);
    } catch {
      return undefined;
    }
  },
  encode: (text) => LONE_SURROGATE.test(text) ? undefined : encoder.encode(text),
};

/** UTF-16 or UTF-32. Its bytes start with a byte-order mark. */
export function wideCharset(width: 2 | 4, littleEndian: boolean): Charset {
  return {
    name: `UTF-${width * 8}${littleEndian ? "LE" : "BE"}`,
    width,
    decode(bytes) {
      if (bytes.length % width) return undefined;
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const units = new Uint16Array(bytes.length / 2);
      let length = 0;
      for (let offset = 0; offset < bytes.length; offset += width) {
        const code = width === 2 ? view.getUint16(offset, littleEndian) : view.getUint32(offset, littleEndian);
        if (code > 0x10ffff) return undefined;
        if (code > 0xffff) units[length++] = 0xd7c0 + (code >> 10);
        units[length++] = code > 0xffff ? 0xdc00 + (code & 0x3ff) : code;
      }
      const text = textOfUnits(units.subarray(0, length));
      return LONE_SURROGATE.test(text) ? undefined : text;
    },
    encode(text) {
      if (LONE_SURROGATE.test(text)) return undefined;
      const marked = `\ufeff${text}`;
      const view = new DataView(new ArrayBuffer(marked.length * width));
      let offset = 0;
      for (let index = 0; index < marked.length; index++, offset += width) {
        const code = width === 2 ? marked.charCodeAt(index) : marked.codePointAt(index)!;
        if (width === 2) view.setUint16(offset, code, littleEndian);
        else view.setUint32(offset, code, littleEndian);
        if (code > 0xffff) index++;
      }
      return new Uint8Array(view.buffer, 0, offset);
    },
  };
}

/** Whether a last byte after UTF-16 is a NUL, Ctrl-Z or line break, added by a tool that knows only bytes. */
export function isStrayEnd(byte: number): boolean {
  return byte === 0 || byte === 0x1a || byte === 0x0a || byte === 0x0d;
}

/** Whether bytes start with the byte-order mark of UTF-8. */
export function hasUtf8Mark(bytes: Uint8Array): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** UTF-16 or UTF-32, where the first four bytes show it: by a byte-order mark, or by the zeros beside ASCII. */
export function detectWide(bytes: Uint8Array): Charset | undefined {
  if (bytes.length < 2) return undefined;
  const a = bytes[0], b = bytes[1], c = bytes[2], d = bytes[3];
  if (a === 0xff && b === 0xfe) return wideCharset(c === 0 && d === 0 ? 4 : 2, true);
  if (a === 0xfe && b === 0xff) return wideCharset(2, false);
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return wideCharset(4, false);
  if (a !== 0 && b === 0 && d === 0) return wideCharset(c === 0 ? 4 : 2, true);
  if (a === 0 && b !== 0 && c === 0 && d) return wideCharset(2, false);
  // NULs of padding before ASCII look the same as one character of UTF-32, so it takes a second.
  if (a === 0 && b === 0 && c === 0 && d && bytes[4] === 0) return wideCharset(4, false);
}
