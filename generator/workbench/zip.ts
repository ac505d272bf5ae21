import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";

/** Little-endian numbers, each given with its size in bytes. */
function numbers(...fields: [value: number, size: 2 | 4][]): Buffer {
  return Buffer.concat(fields.map(([value, size]) => {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntLE(value, 0, size);
    return bytes;
  }));
}

const VERSION = 20, UTF8_NAMES = 0x800, DEFLATE = 8;
/** 1980-01-01, so that the same files give the same archive. */
const DATE = 0x21;

/** A ZIP archive of text files. */
export function zip(files: { path: string; content: string }[]): Uint8Array {
  const entries: Buffer[] = [], directory: Buffer[] = [];
  let offset = 0;
  for (const { path, content } of files) {
    // A gzip stream is 10 bytes of header, the deflated data, its CRC-32 and its size: all that an entry needs.
    const gzip = gzipSync(content), name = Buffer.from(path);
    const data = gzip.subarray(10, -8);
    const header = Buffer.concat([
      numbers([VERSION, 2], [UTF8_NAMES, 2], [DEFLATE, 2], [0, 2], [DATE, 2]),
      gzip.subarray(-8, -4),
      numbers([data.length, 4], [Buffer.byteLength(content), 4], [name.length, 2], [0, 2]),
    ]);
    const entry = Buffer.concat([numbers([0x04034b50, 4]), header, name, data]);
    // No comment, the first disk, and no attributes.
    const blank = Buffer.alloc(10);
    directory.push(Buffer.concat([numbers([0x02014b50, 4], [VERSION, 2]), header, blank, numbers([offset, 4]), name]));
    entries.push(entry);
    offset += entry.length;
  }
  const listing = Buffer.concat(directory), count = files.length;
  const end = numbers([0x06054b50, 4], [0, 4], [count, 2], [count, 2], [listing.length, 4], [offset, 4], [0, 2]);
  return Buffer.concat([...entries, listing, end]);
}
