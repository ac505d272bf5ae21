import { h, type JSX } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { call } from "./client.ts";
import { button, options, withValue } from "./controls.ts";
import type { Editor } from "./editor.ts";
import { chooseFiles, download, save } from "./files.ts";
import { showStandards } from "./start.ts";

/** Chooses light or dark, or leaves that to the system. */
export function ThemeSelect(): JSX.Element {
  const [theme, setTheme] = useState(localStorage.getItem("theme") ?? "light dark");
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme;
    localStorage.setItem("theme", theme);
  }, [theme]);
  const themes = options([["light dark", "System theme"], ["light", "Light"], ["dark", "Dark"]]);
  return h("select", { "aria-label": "Theme", value: theme, onChange: withValue(setTheme) }, themes);
}

/** What a key does anywhere on the page; `undefined` if it is the browser's. */
export function pageAction(editor: Editor, event: KeyboardEvent): (() => unknown) | undefined {
  const target = event.target as HTMLElement, key = event.key.toLowerCase();
  const typing = target.matches("textarea, input:not([type=checkbox])");
  if (document.querySelector("dialog[open]")) return undefined;
  if (!event.ctrlKey && !event.metaKey) {
    return key === "/" && !typing ? () => document.getElementById("search")!.focus() : undefined;
  }
  if (key === "s") {
    return () => {
      // Leaving an input sets its property, which is then saved with the rest.
      target.blur();
      target.focus();
      save(editor);
    };
  }
  // While text is being typed, undo is the browser's.
  if ((key !== "z" && key !== "y") || (typing && target.dataset.pending !== "false")) return undefined;
  return () => editor.perform(() => call(key === "y" || event.shiftKey ? "redo" : "undo", {}));
}

/** The file's name and state, and what is done to the profile as a whole. */
export function Toolbar({ editor }: { editor: Editor }): JSX.Element {
  const { draft, state: { target }, perform } = editor;
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      const action = pageAction(editor, event);
      if (action) event.preventDefault();
      action?.();
    };
    const onLeave = (event: Event) => {
      if (draft.unsaved || document.querySelector("[data-pending=true]")) event.preventDefault();
    };
    const listening = new AbortController();
    document.addEventListener("keydown", onKeyDown, listening);
    addEventListener("beforeunload", onLeave, listening);
    return () => listening.abort();
  });
  useEffect(() => {
    document.title = `${draft.unsaved ? "• " : ""}${draft.name} · confgen workbench`;
  }, [draft.name, draft.unsaved]);
  const status = draft.readOnly
    ? "Read-only IGAMT export"
    : draft.unsaved
    ? "Unsaved changes"
    : draft.inTarget
    ? "Saved"
    : target && "Not saved yet";
  const show = withValue((index) => perform(() => call("show", { message: Number(index) })));
  const messages = options(draft.messages.map((name, index) => [String(index), name]));
  return h(
    "header",
    { class: "bar toolbar" },
    h("h1", { title: draft.inTarget ? target : undefined }, draft.name),
    draft.version && h("span", { class: "quiet" }, `HL7 ${draft.version}`),
    messages.length > 1 && h("select", { "aria-label": "Message", value: draft.message, onChange: show }, messages),
    h("span", { id: "status", class: draft.unsaved ? "chip warning" : "chip", role: "status" }, status),
    h("span", { class: "gap" }),
    !draft.readOnly && [
      button("Undo", () => perform(() => call("undo", {})), { disabled: !draft.canUndo, title: "Undo (Ctrl+Z)" }),
      button("Redo", () => perform(() => call("redo", {})), { disabled: !draft.canRedo, title: "Redo (Ctrl+Y)" }),
    ],
    h("span", { class: "rule" }),
    button("New…", () => showStandards(editor)),
    button("Open…", () => chooseFiles(editor)),
    !draft.readOnly && [
      target && button("Download a copy", () => download(editor)),
      button("Save", () => save(editor), {
        class: "primary",
        title: `${target ? `Save to ${target}` : "Download the profile"} (Ctrl+S)`,
      }),
    ],
    h("span", { class: "rule" }),
    h(ThemeSelect, null),
  );
}
