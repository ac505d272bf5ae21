import type { XmlFault } from "./parse_xml.ts";

/** The text of an XML file as it was saved, less a BOM and any trailing NUL or Ctrl-Z. */
export function decodeXml(content: string | Uint8Array, _fault: XmlFault): { text: string; warning?: string } {
  const decode = (bytes: Uint8Array) => {
    if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
    try {
      return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    } catch {
      return new TextDecoder("windows-1252").decode(bytes);
    }
  };
  const text = typeof content === "string" ? content : decode(content);
  let end = text.length;
  while (end > 0 && "\0\x1a\r\n ".includes(text[end - 1])) end--;
  return { text: text.slice(text[0] === "\ufeff" ? 1 : 0, end) };
}
