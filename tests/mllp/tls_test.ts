import assert from "node:assert/strict";
import { connect, type ConnectOptions } from "../../runtime/mllp/mod.ts";
import { findProgram, ignoreWithout } from "../support.ts";
import { makeCertificate } from "./certificates.ts";
import { dial, labServer, result } from "./peers.ts";

const ignore = ignoreWithout(findProgram("openssl"));
const [ours, client, stranger] = ignore
  ? []
  : [makeCertificate("server"), makeCertificate("client"), makeCertificate("stranger", "127.0.0.2")];

async function sendOne(options: ConnectOptions) {
  const client = await connect(options);
  try {
    return (await client.send(result(1)))?.get("MSA-1");
  } finally {
    await client.close();
  }
}

Deno.test("over TLS, a client sends only to a server that it trusts", { ignore }, async () => {
  await using server = await labServer(undefined, { tls: ours });
  const { port } = server;
  await assert.rejects(sendOne({ port, tls: true }), /Cannot connect/);
  await assert.rejects(sendOne({ port, tls: { ca: stranger.cert } }), /Cannot connect/);
  await assert.rejects(sendOne({ port }), { name: "MllpException" });
  assert.equal(await sendOne({ port, tls: { ca: ours.cert } }), "AA");
  assert.deepEqual(server.handled, ["1"]);
});

Deno.test("a trusted certificate for another address is refused", { ignore }, async () => {
  await using server = await labServer(undefined, { tls: stranger });
  await assert.rejects(sendOne({ port: server.port, tls: { ca: stranger.cert } }), /Cannot connect/);
});

Deno.test("a server with an authority takes only clients that it has certified", { ignore }, async () => {
  await using server = await labServer(undefined, { tls: { ...ours, ca: client.cert } });
  const { port } = server;
  await assert.rejects(sendOne({ port, tls: { ca: ours.cert } }), { name: "MllpException" });
  await assert.rejects(sendOne({ port, tls: { ...stranger, ca: ours.cert } }), { name: "MllpException" });
  assert.equal(await sendOne({ port, tls: { ...client, ca: ours.cert } }), "AA");
  assert.deepEqual(server.handled, ["1"]);
});

Deno.test(
  "a peer that stalls in the handshake is dropped, and closed connections free their places",
  { ignore },
  async () => {
    await using server = await labServer(undefined, { tls: ours, timeout: 1000, maxConnections: 2 });
    await (await dial(server.port)).closed;
    for (let count = 0; count < 4; count++) assert.equal(await sendOne({ ...server, tls: { ca: ours.cert } }), "AA");
  },
);
