import { type ComponentChildren, h, type JSX } from "preact";
import { useId } from "preact/hooks";

/** A button that is not a form's. */
export function button(
  label: ComponentChildren,
  onClick: () => unknown,
  attributes: JSX.ButtonHTMLAttributes<HTMLButtonElement> = {},
): JSX.Element {
  return h("button", { type: "button", ...attributes, onClick }, label);
}

/** A checkbox with its label. */
export function checkbox(
  label: string,
  checked: boolean,
  set: (checked: boolean) => void,
  disabled = false,
): JSX.Element {
  const onChange = (event: Event) => set((event.currentTarget as HTMLInputElement).checked);
  return h("label", { class: "check" }, h("input", { type: "checkbox", checked, disabled, onChange }), label);
}

/** Makes the handler of an input's or a select's event from a function of its text. */
export function withValue(use: (value: string) => unknown): (event: Event) => void {
  return (event) => void use((event.currentTarget as HTMLInputElement).value);
}

/** The options of a select, from values and their labels. */
export function options(choices: readonly (readonly [string, string])[]): JSX.Element[] {
  return choices.map(([value, label]) => h("option", { key: value, value }, label));
}

/** A control under its label. */
export function Labelled(
  { label, control, wide }: { label: string; control: (id: string) => JSX.Element; wide?: boolean },
): JSX.Element {
  const id = useId();
  return h("div", { class: wide ? "labelled wide" : "labelled" }, h("label", { for: id }, label), control(id));
}

/** A count with its noun: `1 error`, `2 errors`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : /(s|ch)$/.test(noun) ? "es" : "s"}`;
}
