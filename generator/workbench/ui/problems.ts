import { type ComponentChildren, Fragment, h, type JSX } from "preact";
import type { LinkedNote, Output } from "../protocol.ts";
import { type Answer, useAnswer } from "./client.ts";
import { button, counted, withValue } from "./controls.ts";
import type { Editor } from "./editor.ts";

/** The most notes of one kind that are listed. */
export const MOST_NOTES = 300;

/** A list item that leads to its node, if it has one. */
export function problem(editor: Editor, id: string | undefined, ...content: ComponentChildren[]): JSX.Element {
  const leads = id !== undefined && editor.selection.entries.has(id);
  const link = () => editor.selection.reveal([id!]);
  return h("li", null, leads ? button(content, link, { class: "problem" }) : h("div", { class: "problem" }, content));
}

/** Notes under their kinds. A long list starts closed, so that it does not hide the others. */
export function noteGroups(editor: Editor, notes: LinkedNote[]): JSX.Element[] {
  return [...new Set(notes.map(({ kind }) => kind))].map((kind) => {
    const ofKind = notes.filter((note) => note.kind === kind);
    const items = ofKind.slice(0, MOST_NOTES).map(({ id, message }) => {
      const path = editor.selection.entries.get(id ?? "")?.node.path;
      const rest = message.startsWith(`${path} `) ? message.slice(path!.length + 1) : message;
      return problem(editor, id, path && h("b", null, `${path} `), rest);
    });
    return h(
      "details",
      { key: kind, open: ofKind.length <= 15 },
      h("summary", null, `${kind} `, h("span", { class: `chip ${ofKind[0].severity}` }, ofKind.length)),
      h("ul", null, items),
      ofKind.length > MOST_NOTES && h("p", { class: "quiet" }, `The first ${MOST_NOTES}; confgen lint lists them all.`),
    );
  });
}

/** What is wrong with the profile, and what it asks that is not checked. */
export function LintPane({ editor, answer }: { editor: Editor; answer: Answer<Output<"lint">> }): JSX.Element {
  const { value, error } = answer;
  return h(
    "div",
    { class: "scroller padded" },
    error && h("p", { class: "error", role: "alert" }, error),
    value && [
      h("h3", null, value.warnings.length > 0 ? counted(value.warnings.length, "problem") : "No problems"),
      editor.draft.messages.length > 1 &&
      h("p", { class: "quiet" }, "A note without a link may be about another message."),
      h("div", null, noteGroups(editor, value.warnings)),
      value.unchecked.length > 0 && h("h3", null, "Not checked in messages"),
      h("div", null, noteGroups(editor, value.unchecked)),
    ],
  );
}

/** Validates a pasted message as the profile changes. */
export function ValidatePane(
  { editor, message, setMessage }: { editor: Editor; message: string; setMessage: (message: string) => void },
): JSX.Element {
  const { value, error } = useAnswer("validate", message.trim() ? { message } : undefined, editor.state.revision);
  const errors = value?.filter(({ severity }) => severity === "error").length ?? 0;
  const warnings = (value?.length ?? 0) - errors;
  const verdict = (errors > 0 ? counted(errors, "error") : "The message conforms") +
    (warnings > 0 ? `, with ${counted(warnings, "warning")}` : "");
  const findings = value?.map((finding) =>
    problem(
      editor,
      finding.id,
      h("span", { class: `chip ${finding.severity}` }, finding.rule),
      h("b", null, ` ${finding.path} `),
      finding.message,
      h("span", { class: "quiet" }, ` · line ${finding.line}`),
    )
  );
  return h(
    Fragment,
    null,
    h("textarea", {
      class: "message",
      "aria-label": "Message to validate",
      placeholder: "Paste a message, in ER7 or XML. It stays on this machine.",
      // Some browsers send what they check to a service.
      spellcheck: false,
      autocomplete: "off",
      wrap: "off",
      value: message,
      onInput: withValue(setMessage),
    }),
    h(
      "div",
      { class: "scroller padded" },
      h("h3", { role: "status", class: error || errors > 0 ? "error" : "good" }, error ?? (value && verdict)),
      h("ul", { "aria-label": "Findings" }, findings),
    ),
  );
}
