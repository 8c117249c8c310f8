/** Run once, and not on every visit: this layout is around every page. */
export const persist = true;

/** Brings the footer's "Show the layers" button to life. */
export default function ({ signal }) {
  const button = document.querySelector(".x-ray");
  button.hidden = false;
  button.addEventListener("click", () => {
    button.ariaPressed = String(button.ariaPressed !== "true");
  }, { signal });
}
