import { computed, effect, signal, untracked } from '@preact/signals';
import { type ActionResult, ImportApi } from '../api/import-api.ts';
import { markersOf } from '../api/markers.ts';
import { pageLanguage } from '../words.ts';
import { type Host, keyOf, type MountOptions, type PanelEvent, type Target } from './host.ts';
import { type KeptSession, SessionMemory } from './memory.ts';
import { Session } from './session.ts';
import { draftOf, isRunning, type RunState } from './state.ts';
import { markerPicked } from './transitions.ts';

/** An import that is under way, or that has written rows. Any other outcome shows in its draft. */
function keptRun(run: RunState): KeptSession['run'] {
  const hasWritten = run.step === 'reported' && !!run.result.report?.import_id;
  if (run.step === 'idle' || (run.step !== 'running' && !hasWritten)) return undefined;
  const { purpose, draft } = run.task;
  const writes = purpose !== 'validate' && purpose !== 'reject';
  return writes && draft?.kept ? { purpose, draft: draft.kept } : undefined;
}

/** A draft keeps the drawing and the inputs that it was made with. */
function hasSameInputs(one: Target, other: Target): boolean {
  const inputsOf = ({ wkt, options }: Target): string => JSON.stringify([wkt ?? null, options ?? {}]);
  return inputsOf(one) === inputsOf(other);
}

/** An error in the host's code must not turn an import that was written into one that failed. */
function inHost(work: () => void): void {
  try {
    untracked(work);
  } catch (error) {
    reportError(error);
  }
}

/** Knows which session is on screen, and keeps the host and its map in step with all of them. */
export class Panel {
  readonly shown = signal<Session>();
  readonly host: Host;
  readonly api: ImportApi;
  readonly #options: MountOptions;
  readonly #memory: SessionMemory;
  /** The one on screen, those that are running, and those whose outcome has not been seen. */
  readonly #sessions = new Map<string, { session: Session; watchers: (() => void)[] }>();
  readonly #mapWatchers: (() => void)[];
  /** The session whose markers are on the map. */
  #marked?: Session;

  constructor(host: Host, options: MountOptions) {
    this.host = host;
    this.#options = options;
    this.api = new ImportApi(host.baseUrl, pageLanguage());
    this.#memory = new SessionMemory(host.baseUrl, options.login);
    const rows = computed(() => this.shown.value?.grid.current.value?.mapRows.value);
    const selected = computed(() => this.shown.value?.grid.selectedRow.value);
    this.#mapWatchers = [
      rows.subscribe((value) => inHost(() => host.map.showRows?.(value))),
      selected.subscribe((value) => inHost(() => host.map.selectRow?.(value))),
    ];
  }

  has(target: Target): boolean {
    return this.#sessions.has(keyOf(target));
  }

  open(target: Target): Session {
    const session = this.#sessionFor(target);
    if (session === this.shown.value) return session;
    this.close();
    if (this.#marked !== session) this.#clearMarkers();
    this.shown.value = session;
    this.#tell({ type: 'opened', target: session.target });
    const { run } = session.store.current;
    if (run.step === 'reported' && this.#marked !== session) this.#showMarkers(session, run.result);
    return session;
  }

  close(): void {
    const session = this.shown.value;
    if (!session) return;
    this.shown.value = undefined;
    const { current } = session.store;
    const isUploading = !!draftOf(current) && !draftOf(current)?.id;
    if (!isRunning(current) && !isUploading) {
      this.#remove(session);
      this.#memory.keep({ target: session.target, isShown: false, draft: draftOf(current)?.kept });
    }
    this.#tell({ type: 'closed', target: session.target });
  }

  resume(): void {
    for (const { target, isShown, run } of this.#memory.list()) {
      if (isShown) this.open(target);
      else if (run) this.#sessionFor(target);
    }
  }

  pick(index: number): boolean {
    const session = this.#marked;
    const run = session?.store.current.run;
    if (!session || run?.step !== 'reported' || !markersOf(run.result)[index]?.severity) return false;
    this.open(session.target).store.apply(markerPicked(index));
    return true;
  }

  dispose(): void {
    this.close();
    for (const { session } of this.#sessions.values()) this.#remove(session);
    for (const stop of this.#mapWatchers) stop();
  }

  #sessionFor(target: Target): Session {
    const known = this.#sessions.get(keyOf(target));
    if (known) return known.session;
    const session = new Session(target, this.host, this.api);
    const kept = this.#memory.find(target);
    if (kept && hasSameInputs(kept.target, target)) session.restore(kept);
    this.#sessions.set(keyOf(target), { session, watchers: [] });
    this.#sessions.get(keyOf(target))?.watchers.push(...this.#watch(session));
    return session;
  }

  #watch(session: Session): (() => void)[] {
    const { target, store } = session;
    const step = computed(() => store.state.value.run.step);
    const drafts = computed(() => store.state.value.drafts);
    const kept = computed(() => {
      const state = store.state.value;
      const isShown = this.shown.value === session;
      return JSON.stringify({ target, isShown, draft: draftOf(state)?.kept, run: keptRun(state.run) });
    });
    return [
      step.subscribe(() => inHost(() => this.#onStep(session, store.current.run))),
      drafts.subscribe((list) => list && inHost(() => this.#tell({ type: 'draftsChanged', target }))),
      effect(() => this.#memory.keep(JSON.parse(kept.value))),
    ];
  }

  #remove(session: Session): void {
    const key = keyOf(session.target);
    for (const stop of this.#sessions.get(key)?.watchers ?? []) stop();
    this.#sessions.delete(key);
    if (this.#marked === session) this.#clearMarkers();
  }

  /** Markers follow from the state, so they cannot outlive their report. */
  #onStep(session: Session, run: RunState): void {
    const { target } = session;
    const isShown = session === this.shown.value;
    if (this.#marked === session) this.#clearMarkers();
    if (run.step === 'idle') return;
    if (run.step === 'reported' || run.step === 'undone') {
      for (const callback of run.result.callbacks) {
        if (callback.method === 'redraw') this.host.map.redraw(callback.layerId);
      }
    }
    const runsAction = run.task.purpose !== 'undo' && run.task.purpose !== 'reject';
    if (run.step === 'running' && runsAction) this.#tell({ type: 'started', target });
    if (run.step === 'failed') this.#tell({ type: 'failed', target, isShown, failure: run.failure });
    if (run.step === 'reported') {
      if (isShown || !this.shown.value) this.#showMarkers(session, run.result);
      this.#tell({ type: 'finished', target, isShown, result: run.result });
    }
  }

  #showMarkers(session: Session, result: ActionResult): void {
    this.#marked = session;
    this.host.map.show(markersOf(result), result, session.target);
  }

  #clearMarkers(): void {
    if (this.#marked) this.host.map.clear();
    this.#marked = undefined;
  }

  #tell(event: PanelEvent): void {
    this.#options.onEvent?.(event);
  }
}
