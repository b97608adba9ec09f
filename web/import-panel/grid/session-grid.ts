import { computed, signal } from '@preact/signals';
import type { CheckedDraft, DraftRow, Edit } from '../../api/draft-api.ts';
import type { ActionResult, ImportApi } from '../../api/import-api.ts';
import { failureBodyOf, type Query } from '../../api/requests.ts';
import type { FileReading } from '../file-reading.ts';
import type { HostMap, SelectedRow } from '../host.ts';
import { draftOf, mayEdit } from '../state.ts';
import type { Store } from '../store.ts';
import { requestFailed } from '../transitions.ts';
import { changesSource } from './changes-source.ts';
import { ColumnLists } from './column-lists.ts';
import { draftSource } from './draft-source.ts';
import { Grid } from './grid.ts';
import { RowRequests } from './row-requests.ts';

export function changesLink({ links }: Pick<ActionResult, 'links'>): string | undefined {
  return links.find(({ rel }) => rel === 'changes')?.href;
}

/** Which rows a session's grid shows, and the edits that are made in it. */
export class SessionGrid {
  /** Where the grid has no place of its own: whether it covers the rest of the panel. */
  readonly isInFront = signal(false);
  /** Edits that are on their way. The grid shows their values at once. */
  readonly unsaved = signal<Edit[]>([]);
  readonly requests: RowRequests;
  readonly #ofDraft = signal<Grid>();
  readonly #ofImport = signal<Grid>();
  readonly #store: Store;
  readonly #api: ImportApi;
  readonly #reading: FileReading;
  readonly #map: HostMap;
  readonly #lists: ColumnLists;
  #updated: Promise<void> = Promise.resolve();
  #wantedChanges?: string;

  /** A report on the stored rows has the map to itself. */
  readonly current = computed(() => {
    const { run } = this.#store.state.value;
    if (run.step === 'reported' && run.task.purpose === 'checkStored') return undefined;
    return this.#ofImport.value ?? this.#ofDraft.value;
  });

  /** Absent while the grid is read-only. */
  readonly editable = computed(() => {
    const state = this.#store.state.value;
    return mayEdit(state) && !this.#ofImport.value ? state.review.checked : undefined;
  });

  readonly selectedRow = computed((): SelectedRow | undefined => {
    const row = this.current.value?.selected.value;
    if (!row?.geometry) return undefined;
    const move = (longitude: number, latitude: number): void => {
      void this.edit({ kind: 'move', line: row.line, longitude, latitude });
    };
    return { geometry: row.geometry, move: this.mayMove(row) ? move : undefined };
  });

  constructor(store: Store, api: ImportApi, reading: FileReading, map: HostMap, address: Query) {
    this.#store = store;
    this.#api = api;
    this.#reading = reading;
    this.#map = map;
    this.requests = new RowRequests(store);
    this.#lists = new ColumnLists(
      (field, query) => api.choices({ ...address, ...query, field }),
      () => this.#relabel(),
    );
    computed(() => store.state.value.review.checked).subscribe((draft) => this.#showDraft(draft));
    computed(() => store.state.value.run.step).subscribe((step) => step === 'idle' || this.#onRun());
    computed(() => draftOf(store.state.value)).subscribe(() => this.hideChanges());
  }

  mayMove({ line, geometry }: DraftRow): boolean {
    const isPoint =
      geometry?.type === 'Point' || (geometry?.type === 'MultiPoint' && geometry.coordinates.length === 1);
    return !!this.#map.selectRow && !!this.editable.value?.allows.move && line > 0 && isPoint;
  }

  async edit(edit: Edit): Promise<void> {
    this.unsaved.value = [...this.unsaved.value, edit];
    await this.#reading.edit({ edits: [edit] });
    await this.#updated;
    this.unsaved.value = this.unsaved.value.filter((other) => other !== edit);
  }

  async undoEdit(): Promise<void> {
    const madeCount = this.#store.current.review.document?.edit_count ?? 0;
    if (madeCount + this.unsaved.value.length > 0) await this.#reading.edit({ undo: 1 });
  }

  zoomTo({ line, geometry }: DraftRow): void {
    if (geometry) this.#map.zoomTo({ type: 'Feature', id: line, geometry, properties: {} });
  }

  /** For a line of the draft that the report names. */
  async showLine(line: number, { zooms }: { zooms: boolean }): Promise<void> {
    this.hideChanges();
    this.isInFront.value = true;
    const row = await this.#ofDraft.peek()?.selectLine(line);
    if (row && zooms) this.zoomTo(row);
  }

  /** `result` is known just after the import. */
  async openChanges(href: string, fileName: string, result?: ActionResult): Promise<void> {
    await this.#loadChanges(href, fileName, result);
    this.isInFront.value = this.#wantedChanges === href && !!this.#ofImport.value;
  }

  async #loadChanges(href: string, fileName: string, result?: ActionResult): Promise<void> {
    this.#wantedChanges = href;
    try {
      const list = await this.#api.changes(href);
      if (this.#wantedChanges === href) this.#ofImport.value = new Grid(changesSource(href, fileName, list, result));
    } catch (error) {
      this.#store.apply(requestFailed(failureBodyOf(error)));
    }
  }

  hideChanges(): void {
    this.#wantedChanges = undefined;
    this.#ofImport.value = undefined;
    this.isInFront.value = false;
  }

  #showDraft(draft: CheckedDraft | undefined): void {
    const described = draft && { ...draft, columns: this.#lists.describe(draft.columns) };
    const source =
      described && draftSource(this.#api.drafts, this.requests, described, () => void this.#reading.refresh());
    const grid = this.#ofDraft.peek();
    if (!source || source.columns.length === 0) this.#ofDraft.value = undefined;
    else if (grid?.source.peek().id === source.id) this.#updated = grid.update(source);
    else this.#ofDraft.value = new Grid(source);
  }

  #relabel(): void {
    const source = this.#ofDraft.peek()?.source;
    if (source) source.value = { ...source.peek(), columns: this.#lists.describe(source.peek().columns) };
  }

  /** An import's changes take the place of its draft. */
  #onRun(): void {
    this.hideChanges();
    const { run, file } = this.#store.current;
    if (run.step !== 'reported' || !run.result.report?.import_id || file.step !== 'none') return;
    const href = changesLink(run.result);
    if (href) void this.#loadChanges(href, run.task.fileName ?? '', run.result);
  }
}
