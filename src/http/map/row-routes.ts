// The routes behind the map's popups and tables.
import { openProject } from '../../actions/resolve.ts';
import { importCondition } from '../../browsing/imported-rows.ts';
import { readPopup } from '../../browsing/popup.ts';
import { childCondition, visibleRelations } from '../../browsing/relations.ts';
import { type RowCondition, readRowPage } from '../../browsing/row-page.ts';
import { type Viewer, viewLayer } from '../../browsing/viewer.ts';
import { Failure } from '../../common/failure.ts';
import { excerpt } from '../../common/text.ts';
import { findLayer, type LayerData } from '../../layers/layer-data.ts';
import { phrase } from '../../messages/phrase.ts';
import { render } from '../../messages/render.ts';
import { publishesAttributes } from '../../projects/publication.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type App, type AppContext, projectNameOf } from '../context.ts';
import { readerOf } from '../reader.ts';
import { MAP_PATHS } from './project-view.ts';

const USUAL_ROWS = 100;
const MOST_ROWS = 1000;
const MOST_OFFSET = 2 ** 31 - 1;
const LONGEST_CELL = 500;

export async function viewerOf(runtime: Runtime, c: AppContext): Promise<Viewer> {
  const { caller } = c.var;
  const project = await openProject(runtime, caller, projectNameOf(c.req.query()));
  const work = { timeoutMs: runtime.settings.limits.action_seconds * 1000, signal: runtime.stopping };
  return { engine: runtime, caller, project, work };
}

function wholeNumber(c: AppContext, name: string, least: number, most: number): number | undefined {
  const text = c.req.query(name);
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new Failure('invalid_request', phrase('rows.badNumber', { name, least, most }));
}

async function conditionOf(viewer: Viewer, data: LayerData, c: AppContext): Promise<RowCondition | undefined> {
  const { importId, relationId, parentId = '' } = c.req.query();
  if (relationId === undefined) return importId === undefined ? undefined : importCondition(viewer, data, importId);
  if (importId !== undefined) throw new Failure('invalid_request', phrase('rows.twoFilters'));
  const relation = visibleRelations(viewer).find(
    ({ id, childLayerId }) => id === relationId && childLayerId === data.layer.id,
  );
  const condition = relation && (await childCondition(viewer, relation, data, parentId));
  if (condition) return condition;
  throw new Failure('not_found', phrase('rows.unknownRelation', { id: excerpt(relationId) }));
}

export function addRowRoutes(app: App, runtime: Runtime): void {
  app.get(MAP_PATHS.rows, async (c) => {
    const viewer = await viewerOf(runtime, c);
    const { layerId = '', sort, descending, around } = c.req.query();
    const layer = findLayer(viewer.project, layerId);
    const viewed = await viewLayer(viewer, layer);
    if (!publishesAttributes(layer)) throw new Failure('forbidden', phrase('rows.noTable', { layer: layer.title }));
    const page = await readRowPage(viewer, viewed, {
      only: await conditionOf(viewer, viewed.data, c),
      sorting: sort === undefined ? undefined : { field: sort, isDescending: descending === 'true' },
      offset: wholeNumber(c, 'offset', 0, MOST_OFFSET),
      limit: wholeNumber(c, 'limit', 1, MOST_ROWS) ?? USUAL_ROWS,
      around,
      longestText: LONGEST_CELL,
    });
    return c.json(page);
  });

  app.get(MAP_PATHS.popup, async (c) => {
    const viewer = await viewerOf(runtime, c);
    const { layerId = '', featureId = '' } = c.req.query();
    const popup = await readPopup(viewer, findLayer(viewer.project, layerId), featureId);
    const related = popup.related.map((rows) => ({
      ...rows,
      failure: rows.failure && render(rows.failure, readerOf(c)),
    }));
    return c.json({ ...popup, related });
  });
}
