import { h, type JSX } from "preact";
import { useState } from "preact/hooks";
import { call, useAnswer } from "./client.ts";
import { button, Labelled, options, withValue } from "./controls.ts";
import { Dialog } from "./dialogs.ts";
import type { Page } from "./editor.ts";
import { chooseFiles, unlessUnsaved } from "./files.ts";

/** Picks one of the standard's structures, and loads it. */
export function StandardPicker({ page, other }: { page: Page; other: JSX.Element }): JSX.Element {
  const [version, setVersion] = useState("2.5.1");
  const [filter, setFilter] = useState("");
  const [picked, pick] = useState("");
  const { value: all, error } = useAnswer("structures", { version }, 0, 0);
  const words = filter.toUpperCase().replaceAll("^", "_").split(/\s+/).filter(Boolean);
  const found = (all ?? []).filter(({ name, description }) =>
    words.every((word) => `${name} ${description}`.toUpperCase().includes(word))
  );
  const name = (found.find(({ name }) => name === picked) ?? found.find(({ name }) => name === words[0]) ?? found[0])
    ?.name;
  const load = (event: Event) => {
    event.preventDefault();
    if (!name) return;
    page.showDialog(null);
    unlessUnsaved(page, () => page.perform(() => call("standard", { name, version })));
  };
  const versions = options(page.state.versions.map((known) => [known, known]));
  const structures = options(found.map(({ name, description }) => [name, `${name} · ${description}`]));
  return h(
    "form",
    { class: "picker", onSubmit: load },
    h(Labelled, {
      label: "HL7 version",
      control: (id) => h("select", { id, value: version, onChange: withValue(setVersion) }, versions),
    }),
    h(Labelled, {
      label: "Find a message",
      control: (id) =>
        h("input", {
          id,
          placeholder: "ADT_A01, result, vaccination",
          autofocus: true,
          autocomplete: "off",
          value: filter,
          onInput: withValue(setFilter),
        }),
    }),
    h(Labelled, {
      label: "Message",
      wide: true,
      control: (id) =>
        h("select", { id, size: 12, value: name, onChange: withValue(pick), onDblClick: load }, structures),
    }),
    (error || (all && !name)) &&
      h("p", { class: "error wide", role: "alert" }, error ?? `No message of ${version} matches.`),
    h(
      "div",
      { class: "actions wide" },
      other,
      h("button", { type: "submit", class: "primary", disabled: !name }, "Load"),
    ),
  );
}

/** Offers the standard's structures over an open profile. */
export function showStandards(page: Page): void {
  const other = button("Cancel", () => page.showDialog(null));
  page.showDialog(
    h(Dialog, { key: "new", page, title: "Start from the standard" }, h(StandardPicker, { page, other })),
  );
}

/** The page before a profile is open. */
export function Start({ page }: { page: Page }): JSX.Element {
  const { target } = page.state;
  return h(
    "main",
    { class: "start" },
    h("h1", null, "confgen workbench"),
    h("p", null, "Start a profile from one of the standard's messages, or open one that you have."),
    h(StandardPicker, { page, other: button("Open a file…", () => chooseFiles(page)) }),
    h(
      "p",
      { class: "quiet" },
      target
        ? `Saving writes ${target}.`
        : "Saving downloads the profile. To save in place, run: confgen workbench profile.xml",
    ),
  );
}
