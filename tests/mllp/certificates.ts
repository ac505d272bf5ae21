import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Has OpenSSL make a certificate for one address, which is its own authority. */
export function makeCertificate(name: string, address = "127.0.0.1") {
  const folder = mkdtempSync(join(tmpdir(), "confgen-"));
  try {
    execFileSync("openssl", [
      ...["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-days", "2"],
      ...["-subj", `/CN=${name}`, "-addext", `subjectAltName=IP:${address}`, "-addext", "basicConstraints=CA:FALSE"],
      ...["-keyout", "key", "-out", "cert"],
    ], { cwd: folder, stdio: "pipe" });
    return { cert: readFileSync(join(folder, "cert"), "utf8"), key: readFileSync(join(folder, "key"), "utf8") };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
