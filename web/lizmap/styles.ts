// A strict content policy allows constructed style sheets, unlike `style` elements.
import mapStyles from '../app/styles/map.css?inline';
import baseStyles from '../ui/base.css?inline';
import pageStyles from './page.css?inline';
import partStyles from './part.css?inline';

function sheetOf(text: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  return sheet;
}

const PART_SHEET = sheetOf(baseStyles + mapStyles + partStyles);

export function addPageStyles(): void {
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheetOf(pageStyles)];
}

export function appendDiv(parent: ParentNode, className: string): HTMLElement {
  const element = document.createElement('div');
  element.className = className;
  parent.append(element);
  return element;
}

/** Gives an element inside `host` that has our styles, and none of Lizmap's. */
export function isolate(host: HTMLElement): HTMLElement {
  const root = host.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [PART_SHEET];
  return appendDiv(root, 'root');
}
