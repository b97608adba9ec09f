import type { MessageHandle } from '../client/lizmap-globals.ts';
import { EditorHtml } from './editor-html.tsx';
import type { Page } from './page.ts';

function elementFor(url: string, path: string): HTMLElement {
  if (path.endsWith('.css')) return Object.assign(document.createElement('link'), { rel: 'stylesheet', href: url });
  const type = path.endsWith('.mjs') ? 'module' : 'text/javascript';
  // They are fetched together, but run in order.
  return Object.assign(document.createElement('script'), { src: url, type, async: false });
}

function load(url: string, path: string): Promise<unknown> {
  const element = document.head.appendChild(elementFor(url, path));
  return new Promise((resolve) => {
    element.onload = resolve;
    element.onerror = resolve;
  });
}

/** Sets Lizmap's globals, runs the editor's scripts, and then tells them that the page is ready. */
export async function installScriptApi({ project, api, map, client, messages }: Page): Promise<void> {
  globalThis.actionConfig = project.actions;
  globalThis.lizMap = {
    events: client.events,
    mainLizmap: { map, projection: map.getView().getProjection().getCode(), action: client },
    getLayerConfigById(id) {
      const layer = project.layers.find((candidate) => candidate.id === id);
      return layer ? [layer.name, layer] : null;
    },
    addMessage(text, type = 'info', closable = false, timeoutMs) {
      const level = type === 'danger' ? 'error' : type;
      const bubble = messages.add(level, <EditorHtml html={String(text)} />, { closable, timeoutMs });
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
  await Promise.all(project.scripts.map((path) => load(api.mediaUrl(path), path)));
  client.events.triggerEvent('uicreated');
}
