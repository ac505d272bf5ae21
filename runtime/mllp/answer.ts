/**
 * What a server does with one frame: read it, check it, hand it over and answer it.
 *
 * @module
 */
import { plainMessage } from "../acknowledge.ts";
import { type AcknowledgmentCode, codesFor, isPositive, type Outcome } from "../acknowledgment/codes.ts";
import { outcomeOf, type Problem, problemsOf } from "../acknowledgment/problems.ts";
import { writeAcknowledgment } from "../acknowledgment/write_acknowledgment.ts";
import { joinBytes } from "../charset/charset.ts";
import { TypedMessage } from "../classes/typed_message.ts";
import { ConformanceException, ConfSyntaxException } from "../exceptions.ts";
import type { Finding } from "../finding.ts";
import { Message, storeOf } from "../message.ts";
import { type Frame, frame } from "./frames.ts";
import type { Handler, ListenOptions, Receipt } from "./listen.ts";
import { bytesToSend, controlIdOf } from "./outgoing.ts";

/** What a server is given. `Received` is the form in which its handler takes a message. */
export interface Receiver<Received> {
  check(message: Message): { received: Received; findings: Finding[] };
  handler: Handler<Received>;
  report(error: unknown, peer: string): void;
  options: ListenOptions & { maxFrameBytes: number };
}

/** The cause is for the receiver's log alone: it may hold another patient's data, or a password. */
const FAILURE: Problem = { condition: 207, severity: "E", text: "The receiver could not process the message" };

const UNKNOWN_HEADER = "MSH|^~\\&|||||||||P|2.5.1";

/** The header alone. It can often be read where the rest cannot, and no handler can change it. */
function headerOf(bytes: Uint8Array, charset: string | undefined): Message {
  const start = Math.max(bytes.findIndex((byte) => byte > 0x20), 0);
  const end = bytes.findIndex((byte, index) => index > start && (byte === 0x0d || byte === 0x0a));
  for (const each of [charset, "8859/1"]) {
    try {
      return Message.parse(bytes.subarray(start, end < 0 ? bytes.length : end), { charset: each });
    } catch { /* Every byte is a character of 8859/1, so only a header that is none fails twice. */ }
  }
  return Message.parse(UNKNOWN_HEADER);
}

/** The answers to one message. They are worked out from a copy of its header, which a handler may change. */
class Answers {
  readonly #header: Message;

  constructor(message: Message) {
    const { segments: [{ text }], charset, received } = storeOf(message);
    this.#header = Message.parse(text);
    Object.assign(storeOf(this.#header), { charset, received });
  }

  /** The framed acknowledgments that the message asks for. */
  of(outcome: Outcome, problems: readonly Problem[]): Uint8Array {
    // Two servers that refused each other's acknowledgments would never stop.
    if (outcome === "unsupported" && this.#header.get("MSH-9") === "ACK") return new Uint8Array();
    return joinBytes(codesFor(storeOf(this.#header), outcome).map((code) => this.#write(code, problems)));
  }

  /** The same, with a handler's own reply in place of the one that tells the outcome. */
  withReply(reply: Message | TypedMessage<unknown>): Uint8Array {
    const message = plainMessage(reply);
    const given = message.get("MSA-1") ?? "";
    if (!/^[AC][AER]$/.test(given) || controlIdOf(message, "MSA") !== controlIdOf(this.#header, "MSH")) {
      throw new ConformanceException("A handler's reply needs a code in MSA-1, and the message's control ID in MSA-2");
    }
    const outcome = isPositive(given) ? "accepted" : given[1] === "E" ? "faulty" : "unsupported";
    return joinBytes(
      codesFor(storeOf(this.#header), outcome).map((code) => {
        if (code === "CA") return this.#write(code, []);
        const copy = Message.parse(bytesToSend(reply));
        copy.set("MSA-1", code);
        return frame(copy.toBytes());
      }),
    );
  }

  #write(code: AcknowledgmentCode, problems: readonly Problem[]): Uint8Array {
    const store = storeOf(this.#header);
    const acknowledgment = writeAcknowledgment(store, { code, problems });
    // The sender reads the set that it wrote in, even where its MSH-18 names another.
    return frame(store.received?.charset.encode(acknowledgment.encode()) ?? acknowledgment.toBytes());
  }
}

/** The framed answers to a frame, once its handler has finished; no bytes where it asks for none. */
export async function answer<Received>(
  { bytes, oversized }: Frame,
  { peer, signal }: Pick<Receipt, "peer" | "signal">,
  { check, handler, report, options }: Receiver<Received>,
): Promise<Uint8Array> {
  const { charset, maxFrameBytes, onRefusal } = options;
  const refuse = async (findings: Finding[]) => {
    try {
      await onRefusal?.({ bytes, findings, peer, signal });
    } catch (error) {
      report(error, peer);
    }
  };

  let message: Message;
  try {
    if (oversized) throw new ConfSyntaxException(`The message is larger than the limit of ${maxFrameBytes} bytes`);
    message = Message.parse(bytes, { charset, limits: { messageBytes: maxFrameBytes, ...options.validate?.limits } });
  } catch (error) {
    if (!(error instanceof ConfSyntaxException)) throw error;
    await refuse([{ severity: "error", rule: "syntax", path: "", line: error.line ?? 1, message: error.message }]);
    const problem: Problem = { condition: oversized ? 207 : 100, severity: "E", text: error.message };
    return new Answers(headerOf(bytes, charset)).of("failed", [problem]);
  }

  const answers = new Answers(message);
  try {
    const { received, findings } = check(message);
    const problems = problemsOf(findings, storeOf(message));
    const outcome = outcomeOf(problems);
    if (outcome !== "accepted") await refuse(findings);
    const reply = outcome === "accepted" && await handler(received, { bytes, findings, peer, signal });
    const hasReply = reply instanceof Message || reply instanceof TypedMessage;
    return hasReply ? answers.withReply(reply) : answers.of(outcome, problems);
  } catch (error) {
    report(error, peer);
    return answers.of("failed", [FAILURE]);
  }
}
