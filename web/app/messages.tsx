import { X } from 'lucide';
import { type ComponentChildren, render } from 'preact';
import { IconButton } from '../ui/controls.tsx';
import type { Level } from '../ui/notices.tsx';
import { say } from './words.ts';

/** The bubbles over the map. Scripts change and remove them, so each is an element of its own, outside the page's tree. */
export class Messages {
  readonly element: HTMLElement;

  constructor(element: HTMLElement) {
    this.element = element;
  }

  add(level: Level, content: ComponentChildren, { closable = true, timeoutMs = 0 } = {}): HTMLElement {
    const bubble = document.createElement('div');
    bubble.className = `notice ${level}`;
    if (level === 'error') bubble.setAttribute('role', 'alert');
    render(
      <>
        <div>{content}</div>
        {closable && <IconButton icon={X} label={say('browser.close')} onClick={() => bubble.remove()} />}
      </>,
      bubble,
    );
    if (timeoutMs > 0) setTimeout(() => bubble.remove(), timeoutMs);
    this.element.append(bubble);
    return bubble;
  }
}
