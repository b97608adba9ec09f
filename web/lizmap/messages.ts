import { type ComponentChildren, render } from 'preact';
import type { Level } from '../ui/notices.tsx';
import { lizMap } from './lizmap-page.ts';

/** Lizmap's own bubble. It takes its text as HTML, so it gets an empty element that is filled afterwards. */
export function addMessage(level: Level, content: ComponentChildren, { closable = true } = {}): HTMLElement {
  const bubble = lizMap.addMessage('<span class="qgs-actions-message"></span>', level, closable)[0] as HTMLElement;
  render(content, bubble.querySelector('.qgs-actions-message') as HTMLElement);
  return bubble;
}
