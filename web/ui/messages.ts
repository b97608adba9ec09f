import { X } from 'lucide';
import type { Message } from '../../src/actions/result.ts';
import type { FailureBody } from '../../src/common/failure.ts';
import { type Child, h, iconButton } from './dom.ts';
import { words } from './words.ts';

/** Only administrators are sent the cause. */
export function failureText({ detail, cause }: FailureBody): Child {
  return [detail, cause && h('code', null, `${words.cause} ${cause}`)];
}

/** The bubbles over the map. */
export class Messages {
  readonly element = h('div', { id: 'message', class: 'messages', 'aria-live': 'polite' });

  add(level: Message['level'], content: Child, { closable = true, timeoutMs = 0 } = {}): HTMLElement {
    const bubble = h(
      'div',
      { class: `notice ${level}`, role: level === 'error' ? 'alert' : undefined },
      h('div', null, content),
    );
    if (closable) bubble.append(iconButton(X, words.close, () => bubble.remove()));
    if (timeoutMs > 0) setTimeout(() => bubble.remove(), timeoutMs);
    this.element.append(bubble);
    return bubble;
  }
}
