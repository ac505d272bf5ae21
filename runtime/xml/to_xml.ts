import { type Delimiters, hasContent, splitAt } from "../er7/delimiters.ts";
import { tokenize, wrapEscape } from "../er7/escape.ts";
import type { StoredSegment } from "../er7/stored_segment.ts";
import { ConfDataException } from "../exceptions.ts";
import { at } from "../path.ts";
import { isPrimitive, type MessageDefinition, type Profile } from "../profile.ts";
import type { Store } from "../store.ts";
import { matchSegments } from "../validation/match.ts";
import { type Plan, prepare, type PreparedProfile } from "../validation/plan.ts";
import { selectDefinition } from "../validation/select_definition.ts";

/** Holds a line that is not a segment, so that it is not lost. */
export const UNPARSED_ELEMENT = "UNPARSED";

/** The types of MSH's composites, for a message whose profile does not give them. */
const HEADER_TYPES = new Map([[3, "HD"], [4, "HD"], [5, "HD"], [6, "HD"], [7, "TS"], [9, "MSG"], [11, "PT"], [
  12,
  "VID",
]]);
/** Messaging Workbench wraps a group that is both optional and repeating in one of its own, such as `G1O`. */
const WRAPPER_GROUP = /^G\d+[OR]$/i;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;" };
// deno-lint-ignore no-control-regex
const NEEDS_CARE = /[&<>\x00-\x08\x0a-\x1f\ud800-\udfff\ufffe\uffff]/;
/** What XML cannot hold, or would change; and the line feed, which a reader could take for layout. */
// deno-lint-ignore no-control-regex
const NOT_XML_TEXT = /[\x00-\x08\x0a-\x1f\ud800-\udfff\ufffe\uffff]/gu;

function xmlName(name: string, fallback: string): string {
  if (/^[A-Za-z_][\w-]*$/.test(name)) return name;
  return name.replace(/[^\w-]+/g, "_").replace(/^[\d_-]+|_+$/g, "") || fallback;
}

function hexEscape(character: string): string {
  if (/^[\ud800-\udfff]$/.test(character)) {
    throw new ConfDataException("The message holds half of a surrogate pair, which XML cannot carry");
  }
  const bytes = [...new TextEncoder().encode(character)].map((byte) => byte.toString(16).padStart(2, "0"));
  return `<escape V="X${bytes.join("").toUpperCase()}"/>`;
}

function xmlText(text: string): string {
  return text.replace(/[&<>]/g, (character) => ENTITIES[character]).replace(NOT_XML_TEXT, hexEscape);
}

function leafXml(raw: string, delimiters: Delimiters): string {
  if (!NEEDS_CARE.test(raw) && !raw.includes(delimiters.escape)) return raw;
  return tokenize(raw, delimiters).map((token) => {
    if ("text" in token) return xmlText(token.text);
    if (token.escape.search(NOT_XML_TEXT) >= 0) {
      return xmlText(wrapEscape(token.escape, delimiters));
    }
    return `<escape V="${token.escape.replace(/[&<>"\t]/g, (character) => ENTITIES[character])}"/>`;
  }).join("");
}

/** Writes the segments of one message. */
class SegmentWriter {
  readonly #store: Store;
  readonly #prepared: PreparedProfile | undefined;

  constructor(store: Store, prepared: PreparedProfile | undefined) {
    this.#store = store;
    this.#prepared = prepared;
  }

  segment(segment: StoredSegment, placed: Plan | undefined, indent: string): string {
    const { name } = segment;
    if (!name) return `${indent}<${UNPARSED_ELEMENT}>${xmlText(segment.text)}</${UNPARSED_ELEMENT}>`;
    // An XML name cannot start with a digit.
    const tag = name[0] <= "9" ? `_${name}` : name;
    const plan = placed?.children.length ? placed : this.#prepared?.segment(name);
    const inner = `${indent}    `;
    let xml = "";
    for (let field = 1; field <= segment.fieldCount; field++) {
      const repetitions = segment.repetitions(field);
      if (repetitions.length === 0) continue;
      const fieldTag = `${tag}.${field}`;
      if (segment.holdsDelimiters(field)) {
        xml += `${inner}<${fieldTag}>${xmlText(repetitions[0])}</${fieldTag}>`;
        continue;
      }
      const fieldPlan = plan?.children[field - 1]?.resolve(this.#store, segment);
      const type = fieldPlan?.type ?? (name === "MSH" ? HEADER_TYPES.get(field) : undefined);
      for (const raw of repetitions) {
        if (hasContent(raw, this.#store.delimiters)) xml += this.#element(fieldTag, raw, fieldPlan, type, 0, inner);
        else if (repetitions.length > 1) xml += `${inner}<${fieldTag}/>`;
      }
    }
    return xml ? `${indent}<${tag}>${xml}${indent}</${tag}>` : `${indent}<${tag}/>`;
  }

  /** @param depth 0 for a field, 1 for a component, 2 for a subcomponent. */
  #element(tag: string, raw: string, plan: Plan | undefined, type = "UNKNOWN", depth: number, indent: string): string {
    const { delimiters } = this.#store;
    const standard = this.#prepared?.standardParts(type);
    const composite = !isPrimitive(type) &&
      (!!plan?.children.length || !!standard?.length || (!plan && type !== "UNKNOWN"));
    const pieces = depth > 1 ? [raw] : splitAt(raw, depth === 0 ? delimiters.component : delimiters.subcomponent);
    const divided = pieces.length > 1 || (depth === 0 && splitAt(raw, delimiters.subcomponent).length > 1);
    // A composite that stands as a subcomponent still shows its first part, as TS.1 within DR.1.
    if ((!composite && !divided) || depth > 3) return `${indent}<${tag}>${leafXml(raw, delimiters)}</${tag}>`;
    if (!composite && !pieces.some((piece, index) => index > 0 && piece) && !raw.includes(delimiters.subcomponent)) {
      return `${indent}<${tag}>${leafXml(pieces[0], delimiters)}</${tag}>`;
    }
    const prefix = type === "varies" ? "UNKNOWN" : xmlName(type, "UNKNOWN");
    const inner = `${indent}    `;
    let xml = `${indent}<${tag}>`;
    for (let index = 0; index < pieces.length; index++) {
      if (!hasContent(pieces[index], delimiters)) continue;
      const part = plan?.children[index] ?? standard?.[index];
      xml += this.#element(`${prefix}.${index + 1}`, pieces[index], part, part?.type, depth + 1, inner);
    }
    return `${xml}${indent}</${tag}>`;
  }
}

function structureName(store: Store, definition: MessageDefinition | undefined): string {
  const [type, event, structure] = [1, 2, 3].map((part) => store.value(store.segments[0], at(9, 1, part)));
  const derived = type === "ACK" ? type : [type, event].filter(Boolean).join("_");
  return xmlName(definition?.structure || structure || derived, "MESSAGE");
}

/** A message in HL7 v2.xml. Every segment keeps its place, whether or not the profile has one for it. */
export function toXml(store: Store, given?: Profile): string {
  const profile = given ?? store.binding?.profile;
  const prepared = profile && prepare(profile);
  const definition = given ? selectDefinition(store, given.messages) : store.binding?.definition;
  const steps = definition && matchSegments(prepared!.plan(definition), store.segments).steps;
  const root = structureName(store, definition);
  const writer = new SegmentWriter(store, prepared);
  /** The tag of each open group; empty for a group that has no element. */
  const open: string[] = [];
  let indent = "\n    ";
  let xml = `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="urn:hl7-org:v2xml">`;
  const closeGroups = (depth: number) => {
    while (open.length > depth) {
      const tag = open.pop();
      if (!tag) continue;
      indent = indent.slice(0, -4);
      xml += `${indent}</${tag}>`;
    }
  };
  store.segments.forEach((segment, index) => {
    const step = steps?.[index];
    if (step) {
      closeGroups(step.depth);
      for (const { name } of step.to.plans.slice(step.depth, -1)) {
        const tag = WRAPPER_GROUP.test(name) ? "" : `${root}.${xmlName(name, "GROUP")}`;
        open.push(tag);
        if (!tag) continue;
        xml += `${indent}<${tag}>`;
        indent += "    ";
      }
    }
    xml += writer.segment(segment, step?.to.segment, indent);
  });
  closeGroups(0);
  return `${xml}\n</${root}>\n`;
}
