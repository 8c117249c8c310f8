import { type Play, snapshotRules } from "./base/play.ts";
import { onAbort } from "./base/wait.ts";

/** Plays a CSS transition with the View Transitions API. It may reject before calling `update`. */
export async function playStyled(
  { from, selectors, update, style, pinned, back, signal }: Play,
): Promise<void> {
  // Only the containers are captured, so the kept layers stay live and can be clicked.
  const oldBox = from.getBoundingClientRect();
  style(`${selectors[0]}{view-transition-name:slinkit-old}`);
  const transition = document.startViewTransition(() => {
    const newBox = update().getBoundingClientRect();
    const scene = { newBox, pinned, back };
    style(
      `${selectors[1]}{view-transition-name:slinkit-new}` + snapshotRules("old", oldBox, scene) +
        snapshotRules("new", newBox, scene),
    );
  });
  onAbort(signal, () => transition.skipTransition());
  // This rejects whenever the animation is skipped.
  transition.ready.catch(() => {});
  await transition.finished;
}
