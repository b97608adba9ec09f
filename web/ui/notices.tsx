import type { ComponentChildren, VNode } from 'preact';
import type { FailureBody } from '../../src/common/failure.ts';
import { BROWSER } from '../../src/messages/catalogue/browser.ts';
import { sayFrom } from '../words.ts';

export type Level = 'success' | 'info' | 'warning' | 'error';

const say = sayFrom(BROWSER);

export function Notice({ level, children }: { level: Level; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${level}`} role={level === 'error' ? 'alert' : 'status'}>
      <div>{children}</div>
    </div>
  );
}

/** Only administrators are sent the cause. */
export function FailureText({ failure: { detail, cause } }: { failure: FailureBody }): VNode {
  return (
    <>
      {detail}
      {cause && <code>{say('browser.cause', { cause })}</code>}
    </>
  );
}

export function FailureNotice({ failure }: { failure: FailureBody }): VNode {
  return (
    <Notice level={failure.code === 'cancelled' ? 'warning' : 'error'}>
      <FailureText failure={failure} />
    </Notice>
  );
}
