import { childrenOf, type Copy } from "../base/copies.ts";
import { setAttribute } from "../base/dom.ts";

/** An input, a text area or an option. */
export type Field = HTMLInputElement & HTMLOptionElement;

/** Makes the live nodes as the server sent them. They stay the same nodes, with their listeners. */
export function reset(copy: Copy, leaving: Node[]): void {
  const { live } = copy;
  if (live.nodeValue !== copy.nodeValue) live.nodeValue = copy.nodeValue;
  if (!copy.matches?.(":not([data-slinkit-hole])")) return;
  for (const { name } of [...live.attributes, ...copy.attributes]) {
    const value = copy.getAttribute(name);
    if (live.getAttribute(name) !== value) setAttribute(live, name, value);
  }
  const lives: Node[] = childrenOf(copy).map((it) => it.live);
  for (const it of childrenOf(live)) if (![...lives, ...leaving].includes(it)) it.remove();
  childrenOf(copy).forEach((child, index) => {
    if (child.live.parentNode !== live) {
      live.insertBefore(child.live, live.childNodes[index] ?? null);
    }
    reset(child, leaving);
  });
  for (const name of ["checked", "selected", "value"] as const) {
    const value = (copy as Copy & Field)[name];
    if (copy.matches("input,textarea,option") && (live as Field)[name] !== value) {
      Object.assign(live, { [name]: value });
    }
  }
}
