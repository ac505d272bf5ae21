import { Fragment, h, type JSX } from "preact";
import { useState } from "preact/hooks";
import type { PackageChoice } from "../protocol.ts";
import { call, useAnswer } from "./client.ts";
import { CodeView, CopyButton } from "./code_view.ts";
import { button, checkbox, options, withValue } from "./controls.ts";
import type { Editor } from "./editor.ts";
import { deliver } from "./files.ts";
import { lineage } from "./nodes.ts";
import { LintPane, ValidatePane } from "./problems.ts";

/** The names of the panes. */
export const PANES = ["XML", "Lint", "Sample", "Types", "Validate"] as const;

/** The cause for which a pane is empty. */
export function paneError(error: string | undefined): JSX.Element | undefined {
  return error ? h("p", { class: "error padded", role: "alert" }, error) : undefined;
}

/** The XML, at the selected node. */
export function XmlPane({ editor: { state, draft, selection } }: { editor: Editor }): JSX.Element {
  const { value: text = "", error } = useAnswer("xml", {}, state.revision, 0);
  const { kind, start, end } = selection.active.node;
  const about = draft.readOnly ? "This message in the classic format, less its rules" : "The file as it will be saved";
  return h(
    Fragment,
    null,
    h("div", { class: "bar" }, h("span", { class: "gap quiet" }, about), h(CopyButton, { text })),
    paneError(error) ??
      h(CodeView, { text, language: "xml", label: "XML", mark: { start, end: kind === "message" ? start + 1 : end } }),
  );
}

/** A message that conforms to the profile. */
export function SamplePane({ editor, validate }: { editor: Editor; validate: (message: string) => void }): JSX.Element {
  const [full, setFull] = useState(false);
  const [seed, setSeed] = useState(1);
  const { value: text = "", error } = useAnswer("sample", { full, seed }, editor.state.revision);
  return h(
    Fragment,
    null,
    h(
      "div",
      { class: "bar" },
      checkbox("With optional elements", full, setFull),
      h("span", { class: "gap" }),
      button("Another", () => setSeed(seed + 1)),
      button("Try in Validate", () => validate(text.replaceAll("\r", "\n")), { disabled: !text }),
      h(CopyButton, { text }),
    ),
    paneError(error) ?? h(CodeView, { text, language: "er7", label: "Sample message" }),
  );
}

/** The generated types, at the selected field, and their package. */
export function TypesPane(
  { editor, choice, choose }: { editor: Editor; choice: PackageChoice; choose: (choice: PackageChoice) => void },
): JSX.Element {
  const { value, error } = useAnswer("types", choice, editor.state.revision);
  const text = value?.find(({ path }) => path.endsWith(".ts"))?.content ?? "";
  const start = lineage(editor.selection.active).map(({ node }) =>
    node.kind === "field" ? text.indexOf(`* ${node.path} `) : text.indexOf(`class Seg${node.path} `)
  ).find((offset) => offset >= 0);
  const downloadPackage = () => editor.perform(async () => void deliver(await call("archive", choice)));
  const setTarget = (target: string) => choose({ ...choice, target: target === "js" ? "js" : "ts" });
  const onInput = withValue((packageName) => choose({ ...choice, packageName }));
  return h(
    Fragment,
    null,
    h(
      "div",
      { class: "bar" },
      h("label", { for: "package" }, "Package"),
      h("input", { id: "package", class: "gap", spellcheck: false, value: choice.packageName, onInput }),
      h(
        "select",
        { "aria-label": "Language", value: choice.target, onChange: withValue(setTarget) },
        options([["ts", "TypeScript"], ["js", "JavaScript"]]),
      ),
      button("Download package", downloadPackage, { disabled: !text }),
    ),
    paneError(error) ??
      h(CodeView, { text, language: "ts", label: "Generated types", mark: start ? { start, end: start } : undefined }),
  );
}

/** What follows from the profile, a pane at a time. */
export function Panes({ editor }: { editor: Editor }): JSX.Element {
  const [pane, setPane] = useState<typeof PANES[number]>("XML");
  const [message, setMessage] = useState("");
  const [chosen, choose] = useState<PackageChoice | undefined>(undefined);
  const lint = useAnswer("lint", {}, editor.state.revision, 400);
  const packageName = editor.draft.name.replace(/\.xml$/i, "").toLowerCase().match(/[a-z0-9]+/g)?.join("_") ??
    "profile";
  const validate = (text: string) => {
    setMessage(text);
    setPane("Validate");
  };
  const onKeyDown = ({ key }: KeyboardEvent) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    const next = PANES.at((PANES.indexOf(pane) + (key === "ArrowLeft" ? -1 : 1)) % PANES.length)!;
    setPane(next);
    document.getElementById(`tab-${next}`)!.focus();
  };
  const warnings = lint.value?.warnings.length ?? 0;
  const tabs = PANES.map((name) =>
    button(
      [name, name === "Lint" && warnings > 0 && h("span", { class: "chip warning" }, warnings)],
      () => setPane(name),
      {
        id: `tab-${name}`,
        role: "tab",
        "aria-selected": name === pane,
        tabIndex: name === pane ? 0 : -1,
      },
    )
  );
  const content = {
    XML: h(XmlPane, { editor }),
    Lint: h(LintPane, { editor, answer: lint }),
    Sample: h(SamplePane, { editor, validate }),
    Types: h(TypesPane, { editor, choice: chosen ?? { packageName, target: "ts" }, choose }),
    Validate: h(ValidatePane, { editor, message, setMessage }),
  }[pane];
  return h(
    "section",
    { class: "panel panes", "aria-label": "Results" },
    h("div", { role: "tablist", onKeyDown }, tabs),
    h("div", { class: "panel", role: "tabpanel", "aria-labelledby": `tab-${pane}` }, content),
  );
}
