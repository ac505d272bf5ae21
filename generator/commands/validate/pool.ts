import { Worker } from "node:worker_threads";
import { fileInfo, pathOf } from "../../files.ts";
import { type Batch, checkBatch, type Result, type Settings } from "./check_batch.ts";
import { WORKER_MARK, WORKER_URL } from "./worker.ts";

/** The batches that a worker is given ahead, so that it does not wait while the main thread is busy. */
export const BATCHES_AHEAD = 4;
/** A larger message is not worth copying to a worker. */
const LARGEST_SENT = 4 * 1024 * 1024;

/** One worker and the batches that it has yet to answer. */
class Thread {
  ready = false;
  readonly pending: ((result: Result | undefined) => void)[] = [];
  readonly worker: Worker;

  constructor(settings: Settings) {
    // A worker cannot be started from a registry's URL, but it can import one.
    const importer = `data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(WORKER_URL)};`)}`;
    this.worker = new Worker(new URL(WORKER_URL.startsWith("file:") ? WORKER_URL : importer), {
      workerData: WORKER_MARK,
    });
    this.worker.on("message", (result: Result | null) => {
      if (result) this.pending.shift()?.(result);
      else this.ready = true;
    });
    this.worker.on("error", () => this.#retire()).on("exit", () => this.#retire());
    this.worker.postMessage(settings);
  }

  /** The batch's result; `undefined` if the worker ends first. */
  check(batch: Batch): Promise<Result | undefined> {
    this.worker.postMessage(batch);
    return new Promise((resolve) => this.pending.push(resolve));
  }

  #retire(): void {
    this.ready = false;
    for (const resolve of this.pending.splice(0)) resolve(undefined);
  }
}

/**
 * Checks batches on workers, and on this thread whenever none is free. So a worker that is slow to start, cannot start
 * or dies costs time and nothing else.
 */
export class Pool {
  readonly #settings: Settings;
  readonly #threads: Thread[] = [];

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Starts workers, if it can. */
  async start(count: number): Promise<void> {
    try {
      // Deno needs leave to read a worker's module, and without it would print an error of its own.
      if (count > 0 && WORKER_URL.startsWith("file:")) await fileInfo(pathOf(new URL(WORKER_URL)));
      while (this.#threads.length < count) this.#threads.push(new Thread(this.#settings));
    } catch {
      // This thread does the work.
    }
  }

  async check(batch: Batch): Promise<Result> {
    const small = batch.pieces.every((piece) =>
      piece.kind !== "message" || piece.bytes.buffer.byteLength < LARGEST_SENT
    );
    const free = small && this.#threads.find(({ ready, pending }) => ready && pending.length < BATCHES_AHEAD);
    return (free && await free.check(batch)) || checkBatch(batch, this.#settings);
  }

  async stop(): Promise<void> {
    await Promise.all(this.#threads.map(({ worker }) => worker.terminate()));
  }
}
