/**
 * Writes a profile as an `HL7v2xConformanceProfile`.
 *
 * @module
 */
import { ConformanceException } from "../../runtime/exceptions.ts";
import type {
  ElementDefinition,
  GroupDefinition,
  MessageDefinition,
  Notes,
  Profile,
  SegmentDefinition,
  Table,
} from "../../runtime/profile.ts";
import { standardTypeName } from "../standard/datatypes.ts";

type Attributes = Record<string, string | number | undefined>;

const TAGS = { field: "Field", component: "Component", subcomponent: "SubComponent" } as const;

/**
 * The XML of a profile, which reads back to the same definitions and tables.
 *
 * It follows the format's DTD, but for what that has no room for: minimum and conformance lengths take NIST's
 * attributes, the tables follow the messages as `hl7tables`, usages U and W are kept, and an unconstrained segment
 * lists no field. It cannot hold rules, a profile's own cases for a `varies` field, a code's own pattern, or more
 * tables for a leaf than it has levels. A caller that may have those reports them: `compare` finds them, given the
 * profile and what its XML reads back as.
 *
 * @throws {ConformanceException} If the profile's text holds a character that XML cannot.
 */
export function toClassicXml(profile: Profile): string {
  const root = tag("HL7v2xConformanceProfile", { HL7Version: profile.version, ProfileType: "Constrainable" }, [
    ...tag("MetaData", { Name: profile.name, OrgName: "" }),
    ...tag("Encodings", {}, ["ER7", "XML"].map((encoding) => `<Encoding>${encoding}</Encoding>`)),
    ...profile.messages.flatMap((message) => [...tag("DynamicDef", {}), ...writeMessage(message)]),
    ...profile.tables.length > 0 ? tag("hl7tables", {}, profile.tables.flatMap(writeTable)) : [],
  ]);
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...root, ""].join("\n");
}

function writeMessage({ name, type, event, structure, identifier, notes, children }: MessageDefinition): string[] {
  const [summary, ...description] = notes?.description?.split("\n") ?? [""];
  const attributes = { MsgType: type, EventType: event || "ALL", MsgStructID: structure, EventDesc: summary };
  return tag("HL7v2xStaticDef", { ...attributes, Identifier: identifier }, [
    ...name ? tag("MetaData", { Name: name, OrgName: "" }) : [],
    ...writeNotes({ ...notes, description: description.join("\n") }),
    ...children.flatMap(writeStructure),
  ]);
}

function writeStructure(definition: GroupDefinition | SegmentDefinition): string[] {
  const { name, longName, usage, notes } = definition;
  const attributes = { Name: name, LongName: longName, Usage: usage, ...repetitions(definition) };
  if (definition.kind === "segment") {
    const fields = definition.children.flatMap((field) => writeElement(field, 0));
    return tag("Segment", attributes, [...writeNotes(notes), ...fields]);
  }
  const children = definition.children.flatMap(writeStructure);
  return tag("SegGroup", { ...attributes, LongName: longName ?? "" }, [...writeNotes(notes), ...children]);
}

function repetitions({ min, max }: { min: number; max: number }): Attributes {
  return { Min: min, Max: Number.isFinite(max) ? max : "*" };
}

/** @param tablesAbove How many of the first leaf's tables stand on the element's ancestors. */
function writeElement(element: ElementDefinition, tablesAbove: number): string[] {
  const { kind, datatype, type, examples = [] } = element;
  const parts = kind === "subcomponent" ? [] : element.children;
  // An element has room for one table, but a composite's binds its first leaf, so that can take the leaf's others.
  let leaf = element, below = 0;
  for (; leaf.kind !== "subcomponent" && leaf.children.length > 0; below++) leaf = leaf.children[0];
  const tables = leaf.tables?.slice(tablesAbove) ?? [];
  const table = tables.length > below ? tables[0] : undefined;
  const attributes = {
    Name: element.name,
    Usage: element.usage,
    ...kind === "field" ? repetitions(element) : {},
    Datatype: keepsType(element) ? datatype : type,
    Length: element.maxLength,
    MinLength: element.minLength,
    ConfLength: element.conformanceLength,
    Table: table,
    ConstantValue: element.constant,
    ItemNo: element.itemNumber,
  };
  return tag(TAGS[kind], attributes, [
    ...writeNotes(element.notes),
    ...examples.flatMap((example) => tag("DataValues", { ExValue: example })),
    ...parts.flatMap((part, index) => writeElement(part, index > 0 ? 0 : tablesAbove + (table ? 1 : 0))),
  ]);
}

/** Whether a reader finds the standard's type from the profile's name for it. */
function keepsType({ datatype, type }: ElementDefinition): boolean {
  return standardTypeName(datatype) === type;
}

function writeNotes({ implementation, description, reference, predicate }: Notes = {}): string[] {
  return Object.entries({
    ImpNote: implementation,
    Description: description,
    Reference: reference,
    Predicate: predicate,
  })
    .flatMap(([name, text]) => text ? `<${name}>${escapeXml(text, /[&<>\r]/g)}</${name}>` : []);
}

function writeTable({ id, name, open, codes }: Table): string[] {
  const entries = codes.flatMap(({ code, description, system, excluded }) =>
    tag("tableElement", { code, description, codesys: system, usage: excluded ? "Forbidden" : undefined })
  );
  return tag("hl7table", { id, name, extensibility: open ? "Open" : undefined }, entries);
}

/** The lines of an element around the lines of its content. */
function tag(name: string, attributes: Attributes, content: string[] = []): string[] {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escapeXml(String(value), /[&<>"\t\n\r]/g)}"`
  ).join("");
  if (content.length === 0) return [`<${name}${written}/>`];
  return [`<${name}${written}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}

const ENTITIES = new Map([["&", "&amp;"], ["<", "&lt;"], [">", "&gt;"], ['"', "&quot;"]]);

function escapeXml(text: string, special: RegExp): string {
  const [forbidden] = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.exec(text) ?? [];
  if (forbidden) {
    const code = forbidden.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    throw new ConformanceException(`The profile holds the character U+${code}, which XML cannot: remove it`);
  }
  return text.replace(special, (character) => ENTITIES.get(character) ?? `&#${character.charCodeAt(0)};`);
}
