// What the browser keeps from one visit to the next.
import type { Preview, Report } from '../api/import-api.ts';
import { recall, remember } from '../ui/storage.ts';
import type { KeptDraft } from './draft.ts';
import { keyOf, type Target } from './host.ts';
import type { Choices, Purpose } from './state.ts';

export interface KeptSession {
  target: Target;
  isShown: boolean;
  draft?: KeptDraft;
  run?: { purpose: Purpose; draft: KeptDraft };
}

const MOST_SESSIONS = 20;

/** Any other format says its own CRS, which a remembered one must never override. */
const FORMATS_WITHOUT_CRS = ['csv', 'xlsx', 'ods'];

function withoutBlanks(choices: Choices): Choices | undefined {
  const entries = Object.entries(choices).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Choices hold only for the same layer, and for files with the very same headers. */
export class ChoiceMemory {
  readonly #place: unknown[];

  constructor(baseUrl: string, { action, layerId }: Target) {
    this.#place = [baseUrl, action.targetLayerId ?? layerId];
  }

  recall(preview: Preview): Choices | undefined {
    const choices = recall<Choices>(this.#key(preview)) ?? {};
    if (!FORMATS_WITHOUT_CRS.includes(preview.detected.format)) choices.source_srid = undefined;
    return withoutBlanks(choices);
  }

  keepColumns(preview: Preview, { columns, geometry }: Choices): void {
    if (preview.faults.length === 0) this.#keep(preview, { columns, geometry });
  }

  /** A mistyped CRS or a wrong date order passes the preview, so they are kept only once a row has passed with them. */
  keepProven(preview: Preview, { source_srid, date_format }: Choices, report: Report): void {
    const hasValidRow = report.status !== 'rejected' || (report.invalid > 0 && report.invalid < report.rows);
    if (!hasValidRow) return;
    this.#keep(preview, { date_format });
    if (FORMATS_WITHOUT_CRS.includes(preview.detected.format)) this.#keep(preview, { source_srid });
  }

  forget(preview: Preview): void {
    remember(this.#key(preview), undefined);
  }

  #keep(preview: Preview, changes: Choices): void {
    const key = this.#key(preview);
    remember(key, withoutBlanks({ ...recall<Choices>(key), ...changes }));
  }

  #key({ fields, headers }: Preview): string {
    return JSON.stringify(['qgs-actions choices', ...this.#place, fields, headers]);
  }
}

/** The sessions that have a draft, an import under way, or an outcome that is still on screen. */
export class SessionMemory {
  readonly #key: string;

  constructor(baseUrl: string, login = '') {
    this.#key = JSON.stringify(['qgs-actions sessions', baseUrl, login]);
  }

  list(): KeptSession[] {
    return recall<KeptSession[]>(this.#key) ?? [];
  }

  find(target: Target): KeptSession | undefined {
    return this.list().find((kept) => keyOf(kept.target) === keyOf(target));
  }

  keep(session: KeptSession): void {
    const sessions = this.list().filter(({ target }) => keyOf(target) !== keyOf(session.target));
    if (session.draft || session.run) sessions.push(session);
    remember(this.#key, sessions.length > 0 ? sessions.slice(-MOST_SESSIONS) : undefined);
  }
}
