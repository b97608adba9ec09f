import { computed, signal } from '@preact/signals';
import { type ActionResult, ImportApi } from '../api/import-api.ts';
import { markersOf } from '../api/markers.ts';
import { pageLanguage } from '../words.ts';
import { type Host, keyOf, type MountOptions, type PanelEvent, type Target } from './host.ts';
import { JobMemory } from './memory.ts';
import { Session } from './session.ts';
import { isRunning, markerPicked, type RunState } from './state.ts';

/** Knows which session is on screen, and keeps the host and its map in step with all of them. */
export class Panel {
  readonly shown = signal<Session>();
  readonly host: Host;
  readonly #options: MountOptions;
  readonly #api: ImportApi;
  readonly #jobs: JobMemory;
  /** The one on screen, those that are running, and those whose outcome has not been seen. */
  readonly #sessions = new Map<string, { session: Session; stopWatching(): void }>();
  /** The session whose markers are on the map. */
  #marked?: Session;

  constructor(host: Host, options: MountOptions) {
    this.host = host;
    this.#options = options;
    this.#api = new ImportApi(host.baseUrl, pageLanguage());
    this.#jobs = new JobMemory(host.baseUrl, options.login);
  }

  has(target: Target): boolean {
    return this.#sessions.has(keyOf(target));
  }

  open(target: Target): Session {
    const session = this.#sessions.get(keyOf(target))?.session ?? this.#add(target);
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
    if (!isRunning(session.store.current)) this.#remove(session);
    this.#tell({ type: 'closed', target: session.target });
  }

  resume(): void {
    for (const job of this.#jobs.list()) void this.open(job.target).resume(job);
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
  }

  #add(target: Target): Session {
    const session = new Session(target, this.host, this.#api, this.#jobs);
    const step = computed(() => session.store.state.value.run.step);
    const stopWatching = step.subscribe(() => {
      // An error in the host's code must not turn an import that was written into one that failed.
      try {
        this.#onStep(session, session.store.current.run);
      } catch (error) {
        reportError(error);
      }
    });
    this.#sessions.set(keyOf(target), { session, stopWatching });
    return session;
  }

  #remove(session: Session): void {
    const key = keyOf(session.target);
    this.#sessions.get(key)?.stopWatching();
    this.#sessions.delete(key);
    if (this.#marked === session) this.#clearMarkers();
  }

  /** Markers follow from the state, so they cannot outlive their report. */
  #onStep(session: Session, run: RunState): void {
    const { target } = session;
    const isShown = session === this.shown.value;
    if (this.#marked === session) this.#clearMarkers();
    if (run.step === 'reported' || run.step === 'undone') {
      for (const callback of run.result.callbacks) {
        if (callback.method === 'redraw') this.host.map.redraw(callback.layerId);
      }
    }
    if (run.step === 'running' && run.task.purpose !== 'undo') this.#tell({ type: 'started', target });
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
