import type { Engine } from '../actions/engine.ts';
import { functionPlace } from '../actions/function-place.ts';
import { allActions } from '../actions/resolve.ts';
import { asFailure, type Failure } from '../common/failure.ts';
import type { Database } from '../database/database.ts';
import { databaseFailure } from '../database/sessions.ts';
import { select } from '../database/sql.ts';
import { UNKNOWN_SRID, unknownCrs } from '../layers/crs.ts';
import { findLayer, type LayerData, rowsOf } from '../layers/layer-data.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import type { Layer, Project } from '../projects/project.ts';
import { checkCall, checkFunction, checkInstallation } from './check-setup.ts';
import { checkTarget } from './check-target.ts';
import type { Diagnostics, Place } from './diagnostics.ts';

function explain(failure: Failure): Wording {
  const { cause } = failure.toBody({ withCause: true });
  if (!cause) return failure.detail;
  if (failure.code === 'database_error') return phrase('authoring.databaseAnswers', { cause });
  return phrase('authoring.withCause', { detail: failure.detail, cause });
}

/** Checks one project's layers and actions against their databases. It changes nothing there. */
class DatabaseCheck {
  readonly #engine: Engine;
  readonly #project: Project;
  readonly #diagnostics: Diagnostics;
  /** The PostgreSQL layers that could be opened. */
  readonly #opened = new Map<Layer, LayerData>();
  readonly #checkedInstallations = new Set<Database>();

  constructor(engine: Engine, project: Project, diagnostics: Diagnostics) {
    this.#engine = engine;
    this.#project = project;
    this.#diagnostics = diagnostics;
  }

  async checkLayer(layer: Layer): Promise<void> {
    await this.#attempt(layer, async () => {
      const data = await this.#engine.layers.open(layer, { fresh: true });
      this.#opened.set(layer, data);
      if (data.table.geometry?.srid === UNKNOWN_SRID) {
        this.#diagnostics.add('error', 'unknown_crs', layer, unknownCrs(layer).detail);
      }
      const { loginFilter, areaFilter } = layer.protection;
      const limit = { login: loginFilter && { ...loginFilter, values: ['all'] }, areaNames: areaFilter && [] };
      await data.database.query(select({ from: `${rowsOf(data, limit)} f`, limit: 0 }));
    });
  }

  /** Call it once the layers are checked. */
  async checkAction(action: Action): Promise<void> {
    const diagnostics = this.#diagnostics;
    const clicked = this.#dataOf(action, action.layers);
    const place = action.path ?? (clicked[0]?.layer as Layer);
    for (const { layer, table } of clicked) {
      if (action.scope !== 'feature' || table.featureKeys.length > 0) continue;
      diagnostics.add('error', 'no_key', place, phrase('authoring.noKey', { layer: layer.name }));
    }
    if (action.type === 'sql') {
      const layers = action.scope === 'project' ? [undefined] : clicked.map(({ layer }) => layer);
      for (const layer of layers) {
        await this.#attempt(place, () => checkCall(functionPlace(this.#engine, layer), action, diagnostics));
      }
      return;
    }
    const targets = action.import?.layer ? this.#dataOf(action, [action.import.layer]) : clicked;
    const context = { project: this.#project, open: (layer: Layer) => this.#engine.layers.open(layer) };
    for (const target of targets) {
      await this.#attempt(place, () => checkTarget(context, action, target, diagnostics));
      if (action.type === 'import') await this.#attempt(place, () => this.#checkWrite(action, target.database, place));
    }
  }

  async #checkWrite(action: Action, database: Database, place: Place): Promise<void> {
    if (action.function) await checkFunction(database, action, this.#diagnostics);
    if (this.#checkedInstallations.has(database)) return;
    this.#checkedInstallations.add(database);
    await checkInstallation(database, place, this.#diagnostics);
  }

  #dataOf(action: Action, layerIds: string[]): LayerData[] {
    const layers = layerIds.map((id) => findLayer(this.#project, id));
    for (const { name } of layers.filter(({ source }) => source.kind !== 'postgres')) {
      const place = [...(action.path ?? []), 'layers'];
      this.#diagnostics.add('error', 'not_postgres', place, phrase('authoring.notPostgres', { layer: name }));
    }
    return layers.flatMap((layer) => this.#opened.get(layer) ?? []);
  }

  /** A failure becomes a diagnostic, and the check goes on. */
  async #attempt(place: Place, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const failure = asFailure(databaseFailure(error));
      const code = failure.code === 'invalid_project' ? 'missing_table' : failure.code;
      this.#diagnostics.add('error', code, place, explain(failure));
    }
  }
}

export async function checkAgainstDatabase(engine: Engine, project: Project, diagnostics: Diagnostics): Promise<void> {
  const check = new DatabaseCheck(engine, project, diagnostics);
  for (const layer of project.layers.values()) {
    if (layer.source.kind === 'postgres') await check.checkLayer(layer);
  }
  for (const action of await allActions(engine, project)) await check.checkAction(action);
}
