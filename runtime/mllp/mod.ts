/**
 * Sends and receives HL7 v2 messages over MLLP, on Deno, Node and Bun.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { parseProfile } from "@hapi/confgen";
 * import { connect, listen } from "@hapi/confgen/mllp";
 *
 * const profile = parseProfile(`<HL7v2xConformanceProfile HL7Version="2.5.1">
 *   <HL7v2xStaticDef MsgType="ADT" EventType="A01"><Segment Name="MSH" Usage="R" Min="1" Max="1"/></HL7v2xStaticDef>
 * </HL7v2xConformanceProfile>`);
 * const server = await listen(profile, (message) => console.log(message.get("MSH-10")), { port: 0 });
 *
 * const client = await connect({ port: server.port });
 * const acknowledgment = await client.send("MSH|^~\\&|||||20260305||ADT^A01|42|P|2.5.1\r");
 * assert.equal(acknowledgment?.getRaw("MSA"), "MSA|AA|42");
 * await client.close();
 * await server.close();
 * ```
 *
 * @module
 */
export { type Client, connect, type ConnectOptions, type SendOptions } from "./connect.ts";
export { MllpException } from "./exception.ts";
export { type Handler, listen, type ListenOptions, type Receipt, type Server } from "./listen.ts";
export type { TlsOptions } from "./tls_options.ts";
