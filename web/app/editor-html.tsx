import DOMPurify from 'dompurify';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** The one way for markup to enter the page. */
export function EditorHtml({ html }: { html: string }): VNode {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const safe = DOMPurify.sanitize(html, {
      RETURN_DOM_FRAGMENT: true,
      FORBID_TAGS: ['style', 'form'],
      FORBID_ATTR: ['id', 'name'],
    }) as DocumentFragment;
    element.current?.replaceChildren(safe);
  }, [html]);
  return <div ref={element} />;
}
