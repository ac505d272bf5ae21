/**
 * Output of the commands: results to stdout, all else to stderr.
 *
 * @module
 */
import process from "node:process";

/** Text with its control and direction characters shown as `\u{…}`, so that it cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
}

/** Writes to stdout, and resolves when it has taken the data. */
export function writeResult(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => process.stdout.write(data, (error) => error ? reject(error) : resolve()));
}

/** Writes lines to stderr, made printable. */
export function tell(text: string): void {
  process.stderr.write(`${text.split("\n").map(printable).join("\n")}\n`);
}
