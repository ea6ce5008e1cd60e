// A puzzle in the fragment of the page's address. docs/web.md has the format.

import type { Source } from "../protocol";

/** A longer link is packed. */
const LONGEST_PLAIN = 1500;
const MOST_UNPACKED = 16 << 20;

async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(packed: string): Promise<string> {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (own) => own.charCodeAt(0));
  let size = 0;
  const bound = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      if ((size += chunk.length) > MOST_UNPACKED) throw new Error("too long");
      output.enqueue(chunk);
    },
  });
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bound)).text();
}

export async function fragmentOf({ text, position, options }: Source): Promise<string> {
  const settings = new URLSearchParams({ ...options, ...(position > 0 && { puzzle: String(position + 1) }) }).toString();
  // Chat programs leave these out of a link that they find, where one ends it.
  const plain = encodeURIComponent(text.toWellFormed()).replace(/[()!'*]|\.$/g, (own) => `%${own.charCodeAt(0).toString(16).toUpperCase()}`);
  return `#${settings}${settings && "&"}${plain.length > LONGEST_PLAIN ? `z=${await pack(text)}` : `q=${plain}`}`;
}

/** The input comes last, so all that follows `q=` is part of it. */
export async function sourceOf(fragment: string): Promise<Source | undefined> {
  const [, settings, form, input] = /^#((?:[^&]*&)*?)([qz])=(.*)$/s.exec(fragment) ?? [];
  if (!form) return undefined;
  const { puzzle, ...options } = Object.fromEntries(new URLSearchParams(settings));
  try {
    const text = form === "q" ? decodeURIComponent(input) : await unpack(input);
    return { text, position: Math.max(0, Math.floor(Number(puzzle)) - 1) || 0, options };
  } catch {
    throw new Error("This link is damaged or cut short, so it was not opened.");
  }
}
