import { withQuery } from '../client/requests.ts';
import type { Page } from '../page.ts';
import { h, sanitised } from '../ui/dom.ts';
import type { MessageHandle } from './types.ts';

function load(url: string, path: string): Promise<unknown> {
  const element = path.endsWith('.css')
    ? h('link', { rel: 'stylesheet', href: url })
    : h('script', { src: url, type: path.endsWith('.mjs') ? 'module' : 'text/javascript' });
  // They are fetched together, but run in order.
  if (element instanceof HTMLScriptElement) element.async = false;
  document.head.append(element);
  return new Promise((resolve) => {
    element.onload = element.onerror = resolve;
  });
}

/** Sets Lizmap's globals, runs the editor's scripts, and then tells them that the page is ready. */
export async function installScriptApi({ project, map, client, messages }: Page): Promise<void> {
  globalThis.actionConfig = project.actions;
  globalThis.lizMap = {
    events: client.events,
    mainLizmap: { map, projection: map.getView().getProjection().getCode(), action: client },
    getLayerConfigById(id) {
      const layer = project.layers.find((candidate) => candidate.id === id);
      return layer ? [layer.name, layer] : null;
    },
    addMessage(text, type = 'info', closable = false, timeoutMs) {
      const bubble = messages.add(type === 'danger' ? 'error' : type, sanitised(String(text)), { closable, timeoutMs });
      const handle: MessageHandle = {
        attr(name, value) {
          bubble.setAttribute(name, value);
          return handle;
        },
        remove: () => bubble.remove(),
      };
      return handle;
    },
  };
  await Promise.all(project.scripts.map((path) => load(withQuery(project.links.media, { path }), path)));
  client.events.triggerEvent('uicreated');
}
