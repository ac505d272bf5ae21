import { ConfProfileException } from "../../runtime/exceptions.ts";
import { type Limits, resolveLimits } from "../../runtime/limits.ts";
import { messageName } from "../../runtime/names.ts";
import type { MessageDefinition, Profile, Table } from "../../runtime/profile.ts";
import { standardDatatypes } from "../standard/datatypes.ts";
import { readClassic } from "./classic.ts";
import { Document, type Source } from "./document.ts";
import { readTables } from "./tables.ts";
import { listUnchecked } from "./unchecked.ts";

/** How to read a profile. */
export interface ProfileOptions<File> {
  /** Table files. Where two define one table, the later wins. */
  tables?: readonly File[];
  /** The one message to keep, by its ID, identifier or name, or by type and event such as `ADT_A01`. */
  message?: string;
  /** Limits to raise or lower. */
  limits?: Limits;
}

/**
 * Reads a profile from its XML. It needs no permission.
 *
 * @throws {ConfProfileException} If a file cannot be read as a profile or as tables.
 */
export function parseProfile(xml: string | Uint8Array, options: ProfileOptions<string | Uint8Array> = {}): Profile {
  const tables = options.tables?.map((content, index) => ({ content, file: `tables[${index}]` }));
  return readProfile([{ content: xml }], { ...options, tables });
}

/** Reads a profile from the files of its source. */
export function readProfile(sources: Source[], options: ProfileOptions<Source>): Profile {
  const limits = resolveLimits(options.limits);
  const document = new Document(sources[0], limits);
  const tableDocuments = options.tables?.map((source) => new Document(source, limits)) ?? [];
  const { root } = document;
  if (root.name !== "HL7v2xConformanceProfile" && root.name !== "Specification") {
    document.fail(root, `The root element is ${root.name}, and a profile's is HL7v2xConformanceProfile`);
  }
  const dialect = readClassic(document);
  const supplied = tableDocuments.flatMap((file) =>
    readTables(file) ?? file.fail(file.root, "The file holds no tables: expected hl7tables or TableLibrary")
  );
  const documents = [document, ...tableDocuments];
  const profile: Profile = {
    ...dialect,
    messages: options.message === undefined
      ? dialect.messages
      : [pickMessage(dialect.messages, options.message, document)],
    tables: mergeTables([...readTables(document) ?? [], ...supplied]),
    datatypes: standardDatatypes(dialect.version),
    warnings: documents.flatMap(({ warnings }) => warnings),
    unchecked: documents.flatMap(({ unchecked }) => unchecked),
  };
  return { ...profile, unchecked: [...profile.unchecked, ...listUnchecked(profile, document.file)] };
}

/** One table for each ID. A table without codes would refuse every value, so it counts as not supplied. */
function mergeTables(tables: Table[]): Table[] {
  return [...new Map(tables.filter(({ codes }) => codes.length > 0).map((table) => [table.id, table])).values()];
}

function pickMessage(messages: MessageDefinition[], wanted: string, { file }: Document): MessageDefinition {
  const namesOf = (message: MessageDefinition) => [message.id, message.identifier, message.name, messageName(message)];
  const plain = (name = "") => name.toUpperCase().replaceAll("^", "_");
  const matches = messages.filter((message) => namesOf(message).some((name) => name && plain(name) === plain(wanted)));
  if (matches.length === 1) return matches[0];
  const list = (matches.length > 0 ? matches : messages).map((message) =>
    `\n  ${namesOf(message).filter(Boolean).join(", ")}`
  );
  const cause = matches.length > 0 ? "Several messages are" : "No message is";
  throw new ConfProfileException(`${cause} called ${JSON.stringify(wanted)}. Choose one of:${list.join("")}`, { file });
}
