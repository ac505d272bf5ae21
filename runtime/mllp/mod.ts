/**
 * Sends and receives HL7 v2 messages over MLLP, on Deno, Node and Bun.
 *
 * @module
 */
export {};
