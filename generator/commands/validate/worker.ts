/**
 * What a worker runs. It is sent the settings and answers `null`, then answers each batch with its result.
 *
 * @module
 */
import { parentPort, workerData } from "node:worker_threads";
import { checkBatch, type Settings } from "./check_batch.ts";
import { type PackedBatch, unpack } from "./pack.ts";

/** Where this module is, whether as TypeScript or built to JavaScript. */
export const WORKER_URL: string = import.meta.url;
/** The `workerData` that tells this module that it was started as a worker, and not only imported. */
export const WORKER_MARK = "confgen validate";

if (workerData === WORKER_MARK) {
  let settings: Settings;
  parentPort!.on("message", (data: Settings | PackedBatch) => {
    if ("profile" in data) settings = data;
    parentPort!.postMessage("profile" in data ? null : checkBatch(unpack(data), settings));
  });
}
