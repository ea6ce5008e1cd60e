// Small helpers for the document. Text only ever goes in as text.

import type { Picture } from "./protocol";

/** The side of a cell in the library's pictures. */
export const UNIT = 50;

export function find<T extends Element>(selector: string, kind: new () => T): T {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${selector}.`);
  return found;
}

export function byId(id: string): HTMLElement {
  return find(`#${id}`, HTMLElement);
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function button(label: Node | string, onclick: () => void, properties: Partial<HTMLButtonElement> = {}): HTMLButtonElement {
  return make("button", { type: "button", onclick, ...properties }, label);
}

export function onClick(id: string, act: () => void): void {
  byId(id).addEventListener("click", act);
}

export function enable(id: string, isEnabled: boolean): void {
  find(`#${id}`, HTMLButtonElement).disabled = !isEnabled;
}

export function frameOf({ frame }: Picture): string {
  return frame.map((length) => length * UNIT).join(" ");
}

export function drawing(picture: Picture): SVGSVGElement {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.setAttribute("viewBox", frameOf(picture));
  svg.setAttribute("aria-hidden", "true");
  svg.classList.add("drawing");
  svg.innerHTML = picture.body;
  return svg;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.:]$/.test(text) ? "" : ".");
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function powerOfTen(power: number): string {
  return `10${String(power).replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])}`;
}

/** Whole numbers of any size, in groups of three digits. */
export function grouped(digits: string): string {
  return digits.length > 60 ? `${digits[0]}.${digits.slice(1, 6)}… × ${powerOfTen(digits.length - 1)}` : BigInt(digits).toLocaleString("en");
}

export function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
