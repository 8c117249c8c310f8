import type { Copy } from "../base/copies.ts";
import { nextEvent } from "../base/wait.ts";
import { hasPolicy } from "./policy.ts";

/** A script like this one that has not yet run. A parsed one never will, and nor will a clone. */
export function revived({ attributes, textContent }: Element): HTMLScriptElement {
  const script = document.createElement("script");
  for (const { name, value } of attributes) script.setAttribute(name, value);
  script.async = script.hasAttribute("async");
  script.text = textContent;
  // A module is run once for each URL, and the fragment is not sent.
  if (script.matches("[data-slinkit=each][type=module][src]")) script.src += `#${Math.random()}`;
  return script;
}

/** Runs a tag, and waits until the next may run. */
export async function runTag(copy: Copy, script = revived(copy)): Promise<void> {
  let isRedeclared;
  // This is thrown before any of the script has run.
  const onError = (event: ErrorEvent): void => {
    if (
      script.matches("[data-slinkit=each]") && event.error instanceof SyntaxError &&
      /already|redecl|duplicate|shadow/.test(event.message)
    ) {
      isRedeclared = true;
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  };
  addEventListener("error", onError, true);
  await put(copy, script);
  removeEventListener("error", onError, true);
  if (isRedeclared) await put(copy, await scoped(copy));
}

async function put(copy: Copy, script: HTMLScriptElement): Promise<void> {
  // Some widgets take their own tag out of the page.
  if (copy.live.isConnected) copy.live.replaceWith(script);
  else (copy.parentNode as Copy).live.append(script);
  copy.live = script;
  // No event would ever come from a data block.
  if (
    script.matches("[src]:not([async],[nomodule])") && /^(module)?$|javascript/.test(script.type)
  ) {
    await nextEvent(script, "load", "error");
  } else if (script.type === "module" && !script.async) {
    // Nor from an inline module. But the shell, which won't run again, takes its turn after it.
    const next = revived(document.querySelector("script[src*='/shell.']")!);
    script.after(next);
    await nextEvent(next, "load", "error");
    next.remove();
  }
}

/** A script whose `const`, `let` and `class` are its own. In a block, its functions stay global. */
async function scoped(copy: Copy): Promise<HTMLScriptElement> {
  const script = revived(copy);
  const reply = script.src && await fetch(script.src);
  if (reply && hasPolicy(reply)) {
    script.type = "module";
    return revived(script);
  }
  script.removeAttribute("src");
  script.text = `{${reply ? await reply.text() : script.text}\n}`;
  return script;
}
