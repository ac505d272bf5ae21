// Builds a lab result with the classes generated from fixtures/lab.xml. `deno task demo` generates them and runs this.
import { MsgORU_R01 } from "./lab/mod.ts";

const potassium = { identifier: "2823-3", text: "Potassium", nameOfCodingSystem: "LN" };

const message = MsgORU_R01.create({
  MSH: { sendingApplication: "LIS", processingID: "P" },
  PATIENT_RESULT: {
    PATIENT: {
      PID: {
        patientIdentifierList: [{ idNumber: "70431", assigningAuthority: "FERN" }],
        patientName: { familyName: "Tarnwick", givenName: "Odalys" },
      },
    },
    ORDER_OBSERVATION: [{
      OBR: { setIDOBR: 1, fillerOrderNumber: "F1", universalServiceIdentifier: potassium },
      OBSERVATION: [{
        OBX: {
          setIDOBX: 1,
          valueType: "NM",
          observationIdentifier: potassium,
          observationValue: [6.1],
          units: { identifier: "mmol/L", nameOfCodingSystem: "UCUM" },
          abnormalFlags: ["H"],
          observationResultStatus: "F",
        },
      }],
    }],
  },
});

// The accessors reach the same message.
const note = message.getPATIENT_RESULT().getORDER_OBSERVATION().getOBSERVATION().addNTE();
note.getSetIDNTE().setValue(1);
note.getComment().setValue("Repeated & confirmed");

// encode() throws unless the message conforms. ER7 ends segments with CR, which a terminal does not show as lines.
console.log(message.encode().replaceAll("\r", "\n"));
