/**
 * UML class diagrams as SVG. Each is a tree, laid out in columns with every class level with its first part, so it
 * needs no layout library. The text is monospaced, so that its width is known without measuring it.
 *
 * @module
 */
import { GENERATED_MARK } from "../print_module.ts";
import { multiplicity } from "./element_table.ts";
import { Markup, markup } from "./markup.ts";
import { addressOf, type Entry, type Reference, shown } from "./reference.ts";

const CHARACTER = 7.25, LINE = 17, HEADER = 28, PADDING = 10, COLUMN_GAP = 84, ROW_GAP = 12, MARGIN = 12;

const STYLE = new Markup(`<style>
.uml{--ink:#1c2430;--soft:#56616f;--edge:#7b8796;--box:#fff;--head:#e4edf9;--link:#0b57b8;font:12px ui-monospace,Menlo,"DejaVu Sans Mono","Liberation Mono",Consolas,monospace}
@media (prefers-color-scheme:dark){.uml{--ink:#e3e8ef;--soft:#a3aebc;--edge:#77859a;--box:#171c24;--head:#223349;--link:#8bbcff}}
.uml text{fill:var(--ink)}.uml .soft{fill:var(--soft)}.uml a text{fill:var(--link);font-weight:bold}
.uml a:hover text,.uml a:focus text{text-decoration:underline}
.uml rect{fill:var(--box);stroke:var(--edge)}.uml .head{fill:var(--head)}
.uml path{fill:none;stroke:var(--edge)}.uml .whole{fill:var(--edge)}.uml .ground{stroke:none}
</style>`);

/** One class. A leaf has no box: it is a line in the class that holds it. */
interface Box {
  entry: Entry;
  /** Each accessor, and what it returns. */
  members: [string, string][];
  parts: Box[];
  depth: number;
  width: number;
  height: number;
  top: number;
}

/** Characters beyond Latin, Greek and Cyrillic may be twice as wide. */
function widthOf(text: string): number {
  return Math.ceil([...text].reduce((sum, character) => sum + (character > "\u10ff" ? 2 : 1), 0) * CHARACTER);
}

class Layout {
  readonly boxes: Box[] = [];
  readonly #reference: Reference;
  /** The first class that was drawn with each list of members. */
  readonly #drawn = new Map<string, Entry>();
  /** How far down each column is taken. */
  readonly #bottoms: number[] = [];

  constructor(reference: Reference) {
    this.#reference = reference;
  }

  get height(): number {
    return Math.max(...this.#bottoms) - ROW_GAP + MARGIN;
  }

  place(entry: Entry, depth: number, least: number): Box {
    const own = entry.children.filter(({ className }) => className);
    let members: Box["members"] = [
      ...own.map((child): [string, string] => [child.accessor!, `: ${child.className} [${multiplicity(child)}]`]),
      ...this.#reference.typedViews(entry.className).map(({ name, returns }): [string, string] => [
        `${name}()`,
        `: ${shown(returns)}`,
      ]),
    ];
    let parts = [...own, ...entry.variants].filter((part) =>
      part.className && (part.details || part.children.length > 0 || this.#reference.typedViews(part.className).length)
    );
    const first = this.#drawn.get(members.join());
    if (first && members.length > 1) [members, parts] = [[["", `members as for ${first.path}`]], []];
    else this.#drawn.set(members.join(), entry);

    const width = 2 * PADDING + Math.max(...[titleOf(entry), ...members.map((member) => member.join(""))].map(widthOf));
    const height = HEADER + (members.length > 0 ? members.length * LINE + PADDING : 0);
    // The line to the parts runs down the gap after this column, so it must start below that of the class above.
    const top = Math.max(least, this.#bottoms[depth] ?? 0, parts.length > 0 ? this.#bottoms[depth + 1] ?? 0 : 0);
    const box: Box = { entry, members, parts: [], depth, width, height, top };
    this.#bottoms[depth] = top + height + ROW_GAP;
    this.boxes.push(box);
    box.parts = parts.map((part) => this.place(part, depth + 1, top));
    return box;
  }
}

function titleOf({ className, path, plan }: Entry): string {
  return "datatype" in plan.definition ? `${className}  ${path}` : className!;
}

function drawBox({ entry, members, width, height, top }: Box, left: number): Markup {
  const lines = members.map(([accessor, returns], index) =>
    markup`<text x="${PADDING}" y="${
      HEADER + (index + 1) * LINE
    }">${accessor}<tspan class="soft">${returns}</tspan></text>`
  );
  const place = "datatype" in entry.plan.definition &&
    markup`<text class="soft" x="${width - PADDING}" y="18" text-anchor="end">${entry.path}</text>`;
  return markup`<g transform="translate(${left} ${top})"><rect width="${width}" height="${height}"/><rect class="head" width="${width}" height="${HEADER}"/><a href="${
    entry.details?.file ?? addressOf(entry)
  }"><text x="${PADDING}" y="18">${entry.className}</text></a>${place}${lines}</g>
  `;
}

/** A filled diamond at the whole, and a line from there to each part, with its multiplicity. */
function drawCompositions({ parts, top, width }: Box, left: number, next: number): Markup | false {
  if (parts.length === 0) return false;
  const start = left + width, trunk = next - COLUMN_GAP + 26, middle = (y: number) => y + HEADER / 2;
  const branches = parts.map((part) => `M${trunk} ${middle(part.top)}H${next}`).join("");
  const labels = parts.map(({ entry, top }) =>
    markup`<text x="${next - 5}" y="${middle(top) - 4}" text-anchor="end">${
      entry.variant ? "0..1" : multiplicity(entry)
    }</text>`
  );
  return markup`<path d="M${start} ${middle(top)}H${trunk}V${
    middle(parts.at(-1)!.top)
  }${branches}"/><path class="whole" d="M${start} ${middle(top)}l8 -5l8 5l-8 5z"/>${labels}
  `;
}

/** The classes from a message down to its segments, or from a segment down to its subcomponents. */
export function classDiagram(reference: Reference, root: Entry): Markup {
  const layout = new Layout(reference);
  layout.place(root, 0, MARGIN);
  const { boxes, height } = layout, lefts = [MARGIN];
  for (let depth = 0; boxes.some((box) => box.depth === depth); depth++) {
    const widest = boxes.reduce((most, box) => box.depth === depth ? Math.max(most, box.width) : most, 0);
    lefts.push(lefts[depth] + widest + COLUMN_GAP);
  }
  const width = lefts.at(-1)! - COLUMN_GAP + MARGIN;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="uml" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" style="--width:${width}px" aria-label="Class diagram of ${root.className}">
    <!-- ${GENERATED_MARK} -->${STYLE}<rect class="ground" width="${width}" height="${height}"/>
    ${
    boxes.map((box) => [drawCompositions(box, lefts[box.depth], lefts[box.depth + 1]), drawBox(box, lefts[box.depth])])
  }</svg>`;
}
