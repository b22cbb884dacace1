export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`the page lacks #${id}`);
}

/** Text only ever reaches the page through this, so a name that holds markup stays text. An empty one hides its element. */
export function showText(id: string, text: string): void {
  const target = element(id, HTMLElement);
  target.textContent = text;
  target.hidden = text === '';
}

export function showList(id: string, texts: readonly string[]): void {
  element(id, HTMLElement).replaceChildren(
    ...texts.map((textContent) => Object.assign(document.createElement('li'), { textContent })),
  );
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
