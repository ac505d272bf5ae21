import { type Charset, textOfUnits } from "./charset.ts";

const UNASSIGNED = 0xfffd;

/** A set whose upper half is given, a character for each byte from 0x80, with U+FFFD where it has none. */
function singleByteCharset(name: string, upperHalf: string): Charset {
  const codeOf = (byte: number) => byte < 0x80 ? byte : upperHalf.charCodeAt(byte - 0x80);
  let byteByCode: Map<number, number> | undefined;
  return {
    name,
    decode(bytes) {
      const units = new Uint16Array(bytes.length);
      for (let offset = 0; offset < bytes.length; offset++) units[offset] = codeOf(bytes[offset]);
      return units.includes(UNASSIGNED) ? undefined : textOfUnits(units);
    },
    encode(text) {
      byteByCode ??= new Map([...upperHalf].map((character, index) => [character.charCodeAt(0), 0x80 + index]));
      const bytes = new Uint8Array(text.length);
      for (let offset = 0; offset < text.length; offset++) {
        const code = text.charCodeAt(offset);
        const byte = code < 0x80 ? code : byteByCode.get(code);
        if (byte === undefined || code === UNASSIGNED) return undefined;
        bytes[offset] = byte;
      }
      return bytes;
    },
  };
}

function range(from: number, to: number): Uint8Array {
  return Uint8Array.from({ length: to - from }, (_, index) => from + index);
}

/** ASCII. */
export const ASCII: Charset = singleByteCharset("ASCII", "\ufffd".repeat(128));

/** Windows-1252, which gives every byte a character. It is written out because Node 20 decodes it as ISO 8859-1. */
export const WINDOWS_1252: Charset = singleByteCharset(
  "Windows-1252",
  `€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ${textOfUnits(range(0xa0, 0x100))}`,
);

/** A part of ISO 8859. `TextDecoder` would take parts 1, 9 and 11 for Windows code pages, which differ below 0xA0. */
export function iso8859Charset(part: number): Charset {
  const letters = new TextDecoder(`iso-8859-${part}`).decode(range(0xa0, 0x100));
  return singleByteCharset(`ISO 8859-${part}`, textOfUnits(range(0x80, 0xa0)) + letters);
}

/** Any other set of one byte to a character, by its name in the Encoding Standard. */
export function codePageCharset(encoding: string): Charset {
  return singleByteCharset(encoding, new TextDecoder(encoding).decode(range(0x80, 0x100)));
}
