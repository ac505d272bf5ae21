import process from "node:process";

const WIDTH = 24;
const INTERVAL_MS = 150;

/** A progress bar on stderr. It shows on a terminal only, and not for a run that is over at once. */
export class Progress {
  readonly #totalBytes: number | undefined;
  #drawnAt = Date.now();
  #shown = false;

  /** @param totalBytes `undefined` where the size of the input is not known. */
  constructor(totalBytes: number | undefined) {
    this.#totalBytes = totalBytes;
  }

  update(bytes: number, messages: number): void {
    if (!process.stderr.isTTY || Date.now() - this.#drawnAt < INTERVAL_MS) return;
    this.#drawnAt = Date.now();
    this.#shown = true;
    const share = Math.min(bytes / (this.#totalBytes ?? 0), 1);
    const bar = `[${"#".repeat(Math.round(share * WIDTH)).padEnd(WIDTH, "-")}] ${Math.floor(share * 100)}%`;
    process.stderr.write(`\r${this.#totalBytes ? bar : `${Math.round(bytes / 1e6)} MB`}  ${messages} messages\x1b[K`);
  }

  /** Takes the bar away, so that other text can be written. */
  clear(): void {
    if (this.#shown) process.stderr.write("\r\x1b[K");
    this.#shown = false;
  }
}
