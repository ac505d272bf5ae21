// Each `@ts-expect-error` is an assertion: the compiler fails if the line below it is accepted. Deno checks this file
// when it runs the tests, and the packaging tests check it with tsc.
import {
  dynamic,
  type FieldPatientIdentifierListInput,
  MsgORU_R01,
  type SegGrpORDER_OBSERVATIONInput,
  type SegMSHInput,
  type SegOBXInput,
  type SegPIDInput,
  type Table0001,
} from "../../fixtures/packages/current/lab/mod.ts";

const id: FieldPatientIdentifierListInput = { idNumber: "70431", assigningAuthority: "FERN" };
const pid: SegPIDInput = { patientIdentifierList: [id], patientName: "Tarnwick" };
const msh: SegMSHInput = { sendingApplication: "LIS", processingID: "P" };
const code = { identifier: "K", nameOfCodingSystem: "L" };
const order: SegGrpORDER_OBSERVATIONInput = {
  OBR: { setIDOBR: 1, fillerOrderNumber: "F1", universalServiceIdentifier: code },
};
const obx = { setIDOBX: 1, observationIdentifier: code, observationResultStatus: "F" } as const;

export function accepted(rows: string[], sex: string | null, rep: number): unknown[] {
  const message = MsgORU_R01.create({
    MSH: msh,
    PATIENT_RESULT: { PATIENT: { PID: pid }, ORDER_OBSERVATION: [order, order] },
  });
  const segment = message.getPATIENT_RESULT().getPATIENT().getPID();
  const female: Table0001 = "F";
  segment.getAdministrativeSex().setValue(female);
  segment.getAdministrativeSex().setValue(dynamic(sex));
  segment.getDateTimeOfBirth().getTime().setValue(new Date());
  const patients: SegPIDInput[] = [
    { ...pid, setIDPID: "1", dateTimeOfBirth: new Date(), administrativeSex: null },
    { ...pid, patientIdentifierList: [id, id], administrativeSex: dynamic(sex) },
    {
      ...pid,
      patientIdentifierList: dynamic(
        rows.map((idNumber) => ({ idNumber, assigningAuthority: "F", identifierTypeCode: "MR" })),
      ),
    },
  ];
  const results: SegOBXInput[] = [
    { ...obx, valueType: "NM", observationValue: [4.1, "4.10"] },
    { ...obx, valueType: "CE", observationValue: [{ identifier: "A", text: "a" }, "B"] },
    { ...obx, valueType: "ST", observationValue: rows },
    { ...obx, valueType: dynamic(rows[0]), observationValue: ["x"] },
  ];
  const reps = [
    segment.getPatientIdentifierList(2),
    segment.getPatientIdentifierList(rep),
    message.getPATIENT_RESULT().getORDER_OBSERVATION(5000),
  ];
  return [patients, results, reps, MsgORU_R01.create(message.toJSON())];
}

export function refused(rows: string[], sex: string): unknown[] {
  const patients: SegPIDInput[] = [
    // @ts-expect-error: a required field is missing
    { patientIdentifierList: [id] },
    // @ts-expect-error: a required component is missing
    { ...pid, patientIdentifierList: [{ idNumber: "1" }] },
    // @ts-expect-error: a plain string cannot stand for a composite that requires more
    { ...pid, patientIdentifierList: ["70431"] },
    // @ts-expect-error: an unsupported field has no key
    { ...pid, patientID: "9" },
    // @ts-expect-error: an unsupported component has no key
    { ...pid, patientIdentifierList: [{ idNumber: "1", assigningAuthority: "F", checkDigit: "7" }] },
    // @ts-expect-error: a required array is empty
    { ...pid, patientIdentifierList: [] },
    // @ts-expect-error: a repetition too many
    { ...pid, patientIdentifierList: [id, id, id] },
    // @ts-expect-error: a repeating field needs an array
    { ...pid, patientIdentifierList: id },
    // @ts-expect-error: a field that does not repeat takes none
    { ...pid, patientName: ["Tarnwick"] },
    // @ts-expect-error: an array of unknown length needs dynamic()
    { ...pid, patientIdentifierList: rows.map(() => id) },
    // @ts-expect-error: dynamic() does not loosen the items
    { ...pid, patientIdentifierList: dynamic(rows.map((idNumber) => ({ idNumber }))) },
    // @ts-expect-error: a constant takes only its own value
    { ...pid, setIDPID: "2" },
    // @ts-expect-error: a code is not in its table
    { ...pid, administrativeSex: "Z" },
    // @ts-expect-error: any string needs dynamic()
    { ...pid, administrativeSex: sex },
    // @ts-expect-error: text is no number
    { ...pid, patientName: 7 },
    // @ts-expect-error: text is no Date
    { ...pid, patientName: new Date() },
  ];
  const results: SegOBXInput[] = [
    // @ts-expect-error: an NM has no parts
    { ...obx, valueType: "NM", observationValue: [{ identifier: "A" }] },
    // @ts-expect-error: a CE has no such part
    { ...obx, valueType: "CE", observationValue: [{ idNumber: "A" }] },
    // @ts-expect-error: the profile's table 0125 has no XPN
    { ...obx, valueType: "XPN" },
  ];
  // @ts-expect-error: a required group is missing
  MsgORU_R01.create({ MSH: msh });
  // @ts-expect-error: a required segment is missing
  MsgORU_R01.create({ MSH: msh, PATIENT_RESULT: { PATIENT: {}, ORDER_OBSERVATION: [order] } });
  // @ts-expect-error: a required, unbounded group is empty
  MsgORU_R01.create({ MSH: msh, PATIENT_RESULT: { PATIENT: { PID: pid }, ORDER_OBSERVATION: [] } });
  // @ts-expect-error: an unsupported segment has no key
  MsgORU_R01.create({ MSH: msh, SFT: {}, PATIENT_RESULT: { PATIENT: { PID: pid }, ORDER_OBSERVATION: [order] } });

  const result = new MsgORU_R01().getPATIENT_RESULT(), segment = result.getPATIENT().getPID();
  // @ts-expect-error: past Max
  segment.getPatientIdentifierList(3);
  // @ts-expect-error: past Max, by more digits
  segment.removePatientIdentifierList(10);
  // @ts-expect-error: repetitions count from 1
  result.getORDER_OBSERVATION(0);
  // @ts-expect-error: not a repetition
  result.getORDER_OBSERVATION(-1);
  // @ts-expect-error: not a repetition
  result.getORDER_OBSERVATION(1.5);
  // @ts-expect-error: it does not repeat
  segment.getPatientName(2);
  // @ts-expect-error: a constant has no setter
  segment.getSetIDPID().setValue("1");
  // @ts-expect-error: an unsupported field has no accessor
  segment.getPatientID();
  // @ts-expect-error: a code is not in its table
  segment.getAdministrativeSex().setValue("Z");
  // @ts-expect-error: received data may be anything
  const narrow: Table0001 | null | undefined = segment.getAdministrativeSex().getValue();
  return [patients, results, narrow];
}
