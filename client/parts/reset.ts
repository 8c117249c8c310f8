import { childrenOf, type Copy, find, HOLE } from "../base/copies.ts";
import { setAttribute } from "../base/dom.ts";
import type { NextPage } from "../base/page.ts";

/** An input, a text area or an option. */
export type Field = HTMLInputElement & HTMLOptionElement;

const MARKED = "[data-slinkit=reset]";

/**
 * Restores the elements with `data-slinkit="reset"` in the kept layers to the server's markup.
 * Nodes are changed in place, so they keep their listeners.
 */
export function resetMarked({ copies, depth, removed }: NextPage): void {
  function reset(copy: Copy): void {
    const { live } = copy;
    if (live.nodeValue !== copy.nodeValue) live.nodeValue = copy.nodeValue;
    if (!copy.matches?.(`:not(${HOLE},[data-slinkit=own],[data-island])`)) return;
    resetAttributes(copy);
    resetChildren(copy);
    for (const name of ["checked", "selected", "value"] as const) {
      const value = (copy as Copy & Field)[name];
      if (copy.matches("input,textarea,option") && (live as Field)[name] !== value) {
        Object.assign(live, { [name]: value });
      }
    }
  }

  function resetChildren(copy: Copy): void {
    const { live } = copy;
    // Leave the nodes in `removed` for now, because a transition may still be animating them.
    const staying: Node[] = [...childrenOf(copy).map((it) => it.live), ...removed];
    for (const it of childrenOf(live)) if (!staying.includes(it)) it.remove();
    childrenOf(copy).forEach((child, index) => {
      if (child.live.parentNode !== live) {
        live.insertBefore(child.live, live.childNodes[index] ?? null);
      }
      reset(child);
    });
  }

  // The body stays even if all its content is replaced.
  if (copies[0]!.matches(MARKED)) resetAttributes(copies[0]!);
  find(copies.slice(0, depth), MARKED).forEach(reset);
}

function resetAttributes(copy: Copy): void {
  const { live } = copy;
  for (const { name } of [...live.attributes, ...copy.attributes]) {
    const sent = copy.getAttribute(name);
    if (live.getAttribute(name) !== sent) setAttribute(live, name, sent);
  }
}
