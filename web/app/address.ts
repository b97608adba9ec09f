// The view in the page's address: `bbox` in the map's projection, and the layers and groups that the user has
// switched on (`show`) or off (`hide`). They are in the query, since a login form would lose a fragment.
import type { Extent } from 'ol/extent.js';
import type OlMap from 'ol/Map.js';
import type { TreeNode } from '../../src/projects/project.ts';

function setParameters(values: Record<string, string[]>): void {
  const address = new URL(location.href);
  for (const [name, texts] of Object.entries(values)) {
    address.searchParams.delete(name);
    for (const text of texts) address.searchParams.append(name, text);
  }
  // Commas are harmless, and keep the address readable.
  address.search = address.search.replaceAll('%2C', ',');
  if (address.href !== location.href) history.replaceState(history.state, '', address);
}

function extentInAddress(): Extent | undefined {
  const parts = new URLSearchParams(location.search).get('bbox')?.split(',') ?? [];
  const extent = parts.map(Number.parseFloat);
  const [west = 0, south = 0, east = 0, north = 0] = extent;
  return extent.length === 4 && extent.every(Number.isFinite) && west < east && south < north ? extent : undefined;
}

/** Shows the address's extent, and from then on keeps it up to date. Gives whether the address had one. */
export function keepExtentInAddress(map: OlMap): boolean {
  const view = map.getView();
  const wanted = extentInAddress();
  map.updateSize();
  if (wanted) view.fit(wanted);
  const place = (): string => [view.getCenter(), view.getResolution()].join();
  let written = place();
  map.on('moveend', () => {
    // A panel that opens changes the extent too, but it is not there after a reload.
    if (place() === written) return;
    written = place();
    const decimals = Math.ceil(-Math.log10((view.getResolution() ?? 1) / 10));
    const bounds = view.calculateExtent().map((bound) => bound.toFixed(Math.min(Math.max(decimals, 0), 15)));
    setParameters({ bbox: [bounds.join()] });
  });
  return !!wanted;
}

/** A layer goes by its id, and a group by its path, such as `/Water/Pipes`. */
function namedNodes(nodes: TreeNode[], path = ''): [string, TreeNode][] {
  return nodes.flatMap((node): [string, TreeNode][] => {
    if (node.kind === 'layer') return [[node.layerId, node]];
    const name = `${path}/${node.name}`;
    return [[name, node], ...namedNodes(node.children, name)];
  });
}

export function tickedInAddress(tree: TreeNode[]): Set<TreeNode> {
  const query = new URLSearchParams(location.search);
  const ticked = namedNodes(tree).filter(([name, { visible }]) =>
    visible ? !query.getAll('hide').includes(name) : query.getAll('show').includes(name),
  );
  return new Set(ticked.map(([, node]) => node));
}

/** What the address says of layers that this user does not see stays in it, for after a login. */
export function putTickedInAddress(tree: TreeNode[], ticked: ReadonlySet<TreeNode>): void {
  const query = new URLSearchParams(location.search);
  const nodes = namedNodes(tree);
  const namesOf = (parameter: string, isTicked: boolean): string[] => [
    ...query.getAll(parameter).filter((given) => !nodes.some(([name]) => name === given)),
    ...nodes.filter(([, node]) => node.visible !== isTicked && ticked.has(node) === isTicked).map(([name]) => name),
  ];
  setParameters({ show: namesOf('show', true), hide: namesOf('hide', false) });
}
