// Thousands of distinct messages for the benchmarks, each decoded from bytes as real input is.

export const COUNT = 2000;

const flat = (text) => new TextDecoder().decode(new TextEncoder().encode(text));
const many = (make) => Array.from({ length: COUNT }, (_, index) => flat(make(index)));

export const controlId = (index) => `Q${String(index).padStart(4, "0")}`;

/** Copies of a message with their own control ID and patient number. */
export function copiesOf(text) {
  const segments = text.split(/[\r\n]+/).filter(Boolean).map((segment) => segment.split("|"));
  return many((index) => {
    segments[0][9] = controlId(index);
    const patient = segments.find(([name]) => name === "PID");
    patient[3] = patient[3].replace(/^[^^]*/, String(10000 + index));
    return segments.map((fields) => `${fields.join("|")}\r`).join("");
  });
}

/** Results of about 5 KB for fixtures/lab.xml: four orders of 14 observations. */
export function labResults() {
  const tests = [
    "2823-3^Potassium, serum",
    "2951-2^Sodium, serum",
    "2075-0^Chloride, serum",
    "2345-7^Glucose, fasting",
  ];
  return many((index) => {
    const segments = [
      `MSH|^~\\&|LIS|MAIN|EHR|WARD|20260305101500-0500||ORU^R01^ORU_R01|${controlId(index)}|P|2.5.1`,
      `PID|1||${10000 + index}^^^FERN^MR||Tarnwick^Odalys||19740219|F`,
    ];
    for (let order = 1; order <= 4; order++) {
      segments.push("ORC|RE", `OBR|${order}|P${index}^EHR|F${index}^LIS|24323-8^Metabolic panel^LN`);
      for (let result = 1; result <= 14; result++) {
        const value = ((index * 7 + order * 31 + result * 13) % 1400 / 10).toFixed(1);
        segments.push(
          `OBX|${result}|NM|${tests[result % 4]}^LN||${value}|mmol/L^millimoles per litre^UCUM|3.5-145|N|||F`,
        );
      }
      segments.push("NTE|1||Specimen slightly haemolysed \\T\\ repeated");
    }
    return `${segments.join("\r")}\r`;
  });
}
