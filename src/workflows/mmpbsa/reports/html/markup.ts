import type { TextTable } from '../digest.js';

/** Finished markup. Whatever else enters a template is text. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'number') return String(Number(content.toFixed(2)));
  if (typeof content === 'string') return content.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return content ? content.map(sourceOf).join('') : '';
}

/** Escapes text, and rounds numbers as coordinates. */
export const html = (strings: TemplateStringsArray, ...contents: Content[]) =>
  new Markup(String.raw({ raw: strings }, ...contents.map(sourceOf)));

export function tableOf([headings, ...rows]: TextTable): Content {
  if (!headings) return false;
  const line = ([name, ...cells]: readonly string[]) =>
    html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`;
  const head = headings.map((heading) => html`<th scope="col">${heading}</th>`);
  return html`<div class="wide"><table><thead><tr>${head}</tr></thead><tbody>${rows.map(line)}</tbody></table></div>\n`;
}

export const figureOf = (caption: string, width: number, height: number, drawing: Content) =>
  html`<figure><figcaption>${caption}</figcaption>
<svg role="img" aria-label="${caption}" width="${width}" viewBox="0 0 ${width} ${height}">${drawing}</svg></figure>\n`;
