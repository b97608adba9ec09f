import DOMPurify from 'dompurify';
import { createElement, type IconNode } from 'lucide';

export type Child = Node | string | number | false | null | undefined | Child[];
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => unknown)>;

function nodesOf(children: Child[]): (Node | string)[] {
  return children.flatMap((child) => {
    if (Array.isArray(child)) return nodesOf(child);
    return child === false || child === null || child === undefined
      ? []
      : [typeof child === 'number' ? String(child) : child];
  });
}

/** Strings become text, never markup. An attribute such as `onclick` adds a listener. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | null = null,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), value as EventListener);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  fill(element, children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...nodesOf(children));
}

/** The one way for markup to enter the page. */
export function sanitised(html: string): DocumentFragment {
  return DOMPurify.sanitize(html, {
    RETURN_DOM_FRAGMENT: true,
    FORBID_TAGS: ['style', 'form'],
    FORBID_ATTR: ['id', 'name'],
  }) as DocumentFragment;
}

export function icon(node: IconNode): SVGElement {
  return createElement(node, { class: 'icon', 'aria-hidden': 'true' });
}

export function iconButton(node: IconNode, label: string, onclick: () => unknown): HTMLButtonElement {
  return h('button', { type: 'button', class: 'plain', title: label, 'aria-label': label, onclick }, icon(node));
}

export function button(
  label: string,
  onclick: () => unknown,
  { node, kind }: { node?: IconNode; kind?: string } = {},
): HTMLButtonElement {
  return h('button', { type: 'button', class: kind, onclick }, node && icon(node), label);
}

export function table(headings: Child[], rows: Child[][], label: string): HTMLElement {
  const body = h(
    'tbody',
    null,
    rows.map((cells) =>
      h(
        'tr',
        null,
        cells.map((cell) => h('td', null, cell)),
      ),
    ),
  );
  const head = h(
    'thead',
    null,
    h(
      'tr',
      null,
      headings.map((heading) => h('th', { scope: 'col' }, heading)),
    ),
  );
  return h('div', { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': label }, h('table', null, head, body));
}

export const isPhone = (): boolean => matchMedia('(max-width: 760px)').matches;

/** Private browsing may refuse storage, and then nothing is remembered. */
export function remember(key: string, value: unknown): void {
  try {
    if (value === undefined) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
  } catch {
    // See above.
  }
}

export function recall<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(key) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}
