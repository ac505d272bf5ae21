import { ConfSyntaxException } from "../exceptions.ts";
import type { Limits } from "../limits.ts";
import { Store } from "../store.ts";
import { delimitersOf } from "./delimiters.ts";
import { StoredSegment } from "./stored_segment.ts";

/** Reads one ER7 message. */
export function fromEr7(text: string, limits: Required<Limits>): Store {
  const lines = text.split(/\r\n?|\n/);
  if (!lines[0].startsWith("MSH") || lines[0].length < 5) throw new ConfSyntaxException("No MSH segment", 1);
  const delimiters = delimitersOf(lines[0][3], lines[0].slice(4).split(lines[0][3], 1)[0], 1);
  const segments: StoredSegment[] = [];
  lines.forEach((line, index) => {
    if (!line) return;
    const named = /^[A-Z0-9]{3}/.test(line) && (line.length === 3 || line[3] === delimiters.field);
    segments.push(new StoredSegment(named ? line.slice(0, 3) : "", line, delimiters, index + 1));
  });
  return new Store(segments, delimiters, limits);
}
