// What the browser keeps from one visit to the next.
import type { JobTicket, Preview, Report } from '../api/import-api.ts';
import { recall, remember } from '../ui/storage.ts';
import { keyOf, type Target } from './host.ts';
import type { Choices, Task } from './state.ts';

export interface KeptJob {
  target: Target;
  task: Pick<Task, 'purpose' | 'fileName'>;
  ticket: JobTicket;
}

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

/** The jobs whose end has not been seen yet. */
export class JobMemory {
  readonly #key: string;

  constructor(baseUrl: string, login = '') {
    this.#key = JSON.stringify(['qgs-actions jobs', baseUrl, login]);
  }

  list(): KeptJob[] {
    return recall<KeptJob[]>(this.#key) ?? [];
  }

  keep(job: KeptJob): void {
    remember(this.#key, [...this.#others(job.target), job]);
  }

  forget(target: Target): void {
    const others = this.#others(target);
    remember(this.#key, others.length > 0 ? others : undefined);
  }

  #others(target: Target): KeptJob[] {
    return this.list().filter((job) => keyOf(job.target) !== keyOf(target));
  }
}
