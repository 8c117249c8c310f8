import type { Packed, Partial } from "./protocol.ts";

/** A whole partial, from a reply that may refer to bases. `baseOf` gives the text of one. */
export async function unpack(
  reply: Partial | Packed,
  baseOf: (name: string) => Promise<string>,
): Promise<Partial> {
  if (!("bases" in reply)) return reply;
  const shared = (await Promise.all(reply.bases.map(baseOf))).join("");
  const [rest, head, ...markup] = reply.texts.map((pieces) =>
    pieces.map((it) => Array.isArray(it) ? shared.slice(it[0], it[0] + it[1]) : it).join("")
  );
  const partial: Partial = { ...JSON.parse(rest!), head };
  partial.layers.forEach((layer, i) => layer.html = markup[i]);
  return partial;
}
