import type { Logger } from '../common/log.ts';
import type { Callback } from '../projects/action.ts';
import type { Project, TreeNode } from '../projects/project.ts';
import type { Lizmap } from './lizmap.ts';
import { moduleKey } from './module.ts';

const CLEAR_PATH = '/index.php/qgsactions/default/clearcache';
const TIMEOUT_MS = 10_000;

/** From the innermost group outwards. Undefined if the layer is not among the nodes. */
function groupsAround(nodes: TreeNode[], layerId: string): string[] | undefined {
  for (const node of nodes) {
    if (node.kind === 'layer' && node.layerId === layerId) return [];
    if (node.kind !== 'group') continue;
    const inner = groupsAround(node.children, layerId);
    if (inner) return [...inner, node.name];
  }
  return undefined;
}

/** Lizmap draws a layer under its own name, or as a part of a group that is shown as one layer. */
export function drawnNames(project: Project, layerId: string): string[] {
  const layer = project.layers.get(layerId);
  return layer ? [layer.name, ...(groupsAround(project.tree, layerId) ?? [])] : [];
}

async function askToClear({ url, configuration }: Lizmap, project: Project, names: string[]): Promise<void> {
  const body = new URLSearchParams({ repository: project.repository, project: project.name });
  for (const name of new Set(names)) body.append('names[]', name);
  const response = await fetch(url.replace(/\/+$/, '') + CLEAR_PATH, {
    method: 'POST',
    headers: { 'X-Qgs-Actions-Key': moduleKey(configuration.folder) },
    body,
    // A redirection would carry the key elsewhere.
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  await response.body?.cancel();
  if (response.status !== 200) throw new Error(`${CLEAR_PATH} answered with the status ${response.status}`);
}

/** Has Lizmap drop its tiles of the layers that a result redraws. The rows are written already, so it never throws. */
export async function clearTiles(
  { lizmap, log }: { lizmap?: Lizmap; log: Logger },
  project: Project,
  callbacks: readonly Callback[],
): Promise<void> {
  if (!lizmap) return;
  const redrawn = callbacks.filter((callback) => callback.method === 'redraw');
  const names = redrawn.flatMap(({ layerId }) => drawnNames(project, layerId));
  if (names.length === 0) return;
  await askToClear(lizmap, project, names).catch((error: unknown) =>
    log.warn({ err: error, names }, 'the tile cache of Lizmap was not cleared'),
  );
}
