/** The text of the bytes of a hex escape; `undefined` when they are not text in UTF-8. */
export function decodeHexEscape(hex: string, _charset: string): string | undefined {
  const bytes = Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
