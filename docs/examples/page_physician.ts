// Listens for lab results, and pages the physician when one is abnormal. `deno task examples` generates ./lab.
import { listen } from "@hapi/confgen/mllp";
import { MsgORU_R01 } from "./lab/mod.ts";

const page = (text: string) => console.log(`PAGE ${text}`); // Call your paging service here.

const server = await listen([MsgORU_R01], async (message) => {
  const results = message.getPATIENT_RESULT();
  const patient = results.getPATIENT().getPID().getPatientIdentifierList().getIDNumber().getValue();
  const observations = results.getORDER_OBSERVATIONAll().flatMap((order) => order.getOBSERVATIONAll());
  for (const obx of observations.map((observation) => observation.getOBX())) {
    const flags = obx.getAbnormalFlagsAll().map((flag) => flag.getValue()).filter((flag) => flag && flag !== "N");
    const test = obx.getObservationIdentifier().getIdentifier().getValue();
    if (flags.length > 0) await page(`patient ${patient}: test ${test} is ${flags.join(", ")}`);
  }
}, { port: Number(Deno.args[0] ?? 2575) });
console.log(`Listening on port ${server.port}`);
