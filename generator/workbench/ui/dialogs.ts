import { type ComponentChildren, h, type JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Edit, Placement } from "../protocol.ts";
import { call } from "./client.ts";
import { button, Labelled, options } from "./controls.ts";
import type { Editor, Page } from "./editor.ts";
import { holdsSegments, lineage } from "./nodes.ts";
import { focusTree } from "./tree.ts";

/** A modal dialog, which Escape closes. */
export function Dialog(
  { page, title, children }: { page: Page; title: string; children?: ComponentChildren },
): JSX.Element {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current!;
    dialog.showModal();
    // Closing gives the keyboard back to where it was.
    return () => dialog.close();
  }, []);
  const onCancel = () => page.showDialog(null);
  return h("dialog", { ref, "aria-label": title, onCancel }, h("h2", null, title), children);
}

/** Asks before work is lost. Cancel has the keyboard. */
export function ask(page: Page, title: string, text: string, answers: [string, () => unknown][]): void {
  const answer = (label: string, action?: () => unknown) =>
    button(label, () => {
      page.showDialog(null);
      action?.();
    });
  const buttons = [answer("Cancel"), ...answers.map(([label, action]) => answer(label, action))];
  page.showDialog(
    h(Dialog, { key: title, page, title }, h("p", null, text), h("div", { class: "actions" }, buttons)),
  );
}

/** Where a segment or group can be added, with the likeliest first. */
export function placements({ selection: { active, ids } }: Editor, isGroup: boolean): [Placement, string, string[]][] {
  const { node } = lineage(active).find(({ node }) => node.kind === "segment" || holdsSegments(node))!;
  const inside: [Placement, string, string[]] = ["inside", `At the end of ${node.path}`, [node.id]];
  if (node.kind === "message") return [inside];
  if (ids.length > 1 && isGroup) return [["around", "Around the selected elements", ids]];
  const choices: [Placement, string, string[]][] = [["after", `After ${node.path}`, [node.id]]];
  if (node.id === "0.0") return choices;
  choices.push(["before", `Before ${node.path}`, [node.id]]);
  if (node.kind === "group") choices.push(inside);
  if (isGroup) choices.push(["around", `Around ${node.path}`, [node.id]]);
  return choices;
}

/** Asks what to add, and stays open with the cause if that is refused. */
export function AddDialog({ editor, kind }: { editor: Editor; kind: "segment" | "group" | "field" }): JSX.Element {
  const places = placements(editor, kind === "group");
  const segment = lineage(editor.selection.active).find(({ node }) => node.kind === "segment")?.node;
  const [placement, setPlacement] = useState(places[0][0]);
  const [error, setError] = useState("");
  const editFrom = (form: FormData): Edit => {
    const text = (name: string) => String(form.get(name) ?? ""), name = text("name");
    const [, , ids] = places.find(([value]) => value === placement)!;
    if (kind === "field") return { kind: "add-field", id: segment!.id, name, datatype: text("datatype") };
    if (kind === "group") return { kind: "add-group", ids, placement, name, segment: text("segment") };
    return { kind: "add-segment", ids, placement, name, longName: text("longName") };
  };
  const onSubmit = (event: Event) => {
    event.preventDefault();
    const edit = editFrom(new FormData(event.currentTarget as HTMLFormElement));
    editor.perform(() =>
      call("edit", { layout: editor.state.layout, edit }).then((state) => {
        editor.showDialog(null);
        setTimeout(focusTree);
        return state;
      }, ({ message }: Error) => void setError(message))
    );
  };
  const input = (label: string, name: string, more: { placeholder?: string; list?: string; defaultValue?: string }) =>
    h(Labelled, { key: name, label, control: (id) => h("input", { id, name, autocomplete: "off", ...more }) });
  const onChange = (event: Event) => setPlacement((event.currentTarget as HTMLSelectElement).value as Placement);
  const choices = options(places.map(([value, label]) => [value, label]));
  const place = h(Labelled, {
    label: "Place",
    control: (id) => h("select", { id, value: placement, onChange }, choices),
  });
  const segmentHint = { placeholder: "ZPI, or a segment of the standard" };
  const controls = {
    segment: [input("Segment ID", "name", segmentHint), input("Long name", "longName", {}), place],
    group: [
      input("Group name", "name", { placeholder: "LOCAL_DATA" }),
      place,
      placement !== "around" && input("First segment", "segment", segmentHint),
    ],
    field: [input("Field name", "name", {}), input("Data type", "datatype", { list: "datatypes", defaultValue: "ST" })],
  }[kind];
  return h(
    Dialog,
    {
      page: editor,
      title: kind === "field" ? `Add ${segment!.path}-${segment!.children.length + 1}` : `Add a ${kind}`,
    },
    h(
      "form",
      { onSubmit },
      controls,
      error && h("p", { class: "error", role: "alert" }, error),
      h(
        "div",
        { class: "actions" },
        button("Cancel", () => editor.showDialog(null)),
        h("button", { type: "submit", class: "primary" }, "Add"),
      ),
    ),
  );
}
