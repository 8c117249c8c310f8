/** Runs in the browser, sent as this function's text: it can use nothing from outside itself. */
export function followChanges(socketPath: string): void {
  const SCROLL = "slinkit:dev-scroll";
  const isError = document.documentElement.hasAttribute("data-slinkit-error");
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  /** The site's version as this tab shows it: that of its content, a slash, that of its styles. */
  let shown = navigation?.serverTiming?.find(({ name }) => name === "slinkit")?.description;
  let swapping = Promise.resolve();
  let swaps = 0;
  // The shell compares the head with what the server sent.
  document.currentScript?.remove();

  function reload(): void {
    // The browser keeps the offset over one reload, but not over an error page and back.
    if (!isError) sessionStorage.setItem(SCROLL, JSON.stringify([location.href, scrollX, scrollY]));
    location.reload();
  }

  addEventListener("load", () => {
    if (isError) return;
    const [href, left, top] = JSON.parse(sessionStorage.getItem(SCROLL) ?? "[]");
    sessionStorage.removeItem(SCROLL);
    if (href === location.href) scrollTo({ left, top, behavior: "instant" });
  });

  function sheetsOf(page: Document): HTMLLinkElement[] {
    return [...page.querySelectorAll<HTMLLinkElement>("link[rel~=stylesheet][href]")]
      .filter((link) => new URL(link.href).origin === location.origin);
  }

  /** Resolves once the sheet applies, so that the old one can go without a flash. */
  function load(link: HTMLLinkElement, place: (link: HTMLLinkElement) => void): Promise<unknown> {
    const url = new URL(link.href);
    url.searchParams.set("slinkit", String(swaps));
    const copy = document.importNode(link);
    if (!isHashed(link)) copy.href = url.href;
    place(copy);
    return copy.hasAttribute("disabled")
      ? Promise.resolve()
      : new Promise((resolve) => copy.onload = copy.onerror = resolve);
  }

  function isHashed(link: HTMLLinkElement): boolean {
    return /\/_slinkit\/|\/bundle\//.test(link.href);
  }

  async function swapStyles(): Promise<void> {
    swaps++;
    document.addEventListener("slinkit:before-visit", loadInFull);
    const response = await fetch(location.href, { cache: "no-store" });
    if (isError || response.status >= 500) return reload();
    const next = new DOMParser().parseFromString(await response.text(), "text/html");
    if (next.documentElement.hasAttribute("data-slinkit-error")) return reload();

    const [blocks, nextBlocks] = [document, next].map((it) => [...it.querySelectorAll("style")]);
    if (nextBlocks!.some((block) => !blocks!.some((it) => it.textContent === block.textContent))) {
      if (blocks!.length !== nextBlocks!.length) return reload();
      blocks!.forEach((block, index) => block.textContent = nextBlocks![index]!.textContent);
    }

    const old = sheetsOf(document);
    const wanted = sheetsOf(next);
    const pathOf = (link: HTMLLinkElement): string => new URL(link.href).pathname;
    const twinOf = (link: HTMLLinkElement) => old.find((it) => pathOf(it) === pathOf(link));
    const gone = old.filter((link) => isHashed(link) && !wanted.some((it) => twinOf(it) === link));
    const spare = [...gone];
    let last: Element | undefined;
    await Promise.all(wanted.map((link) =>
      load(link, (copy) => {
        // Its place decides the cascade: beside the sheet that it replaces, if there is one.
        const anchor = twinOf(link) ?? spare.shift() ?? last;
        if (anchor) anchor.after(copy);
        else if (old[0]) old[0].before(copy);
        else document.head.append(copy);
        last = copy;
      })
    ));
    for (const link of [...gone, ...wanted.map(twinOf)]) link?.remove();
  }

  /** The shell's idea of the head is out of date after a swap, so the browser loads the next page. */
  function loadInFull(event: Event): void {
    // Back and Forward can't be cancelled, and have already changed the URL.
    if (!event.cancelable) return location.reload();
    event.preventDefault();
    location.assign((event as CustomEvent).detail.url);
  }

  /** A socket, because event streams would each take one of the browser's six connections. */
  function connect(): void {
    const socket = new WebSocket(location.origin.replace(/^http/, "ws") + socketPath);
    socket.onclose = () => setTimeout(connect, 500);
    socket.onmessage = ({ data: version }) => {
      shown ??= version;
      if (version.split("/")[0] !== shown!.split("/")[0]) return reload();
      if (version !== shown) swapping = swapping.then(swapStyles).catch(reload);
      shown = version;
    };
  }
  connect();
}
