import { Download, FileDown, History, ListChecks, Undo2, Upload } from 'lucide';
import GeoJSON from 'ol/format/GeoJSON.js';
import type { HistoryEntry, UndoResult } from '../../src/actions/history.ts';
import type { ActionResult } from '../../src/actions/result.ts';
import type { Run, Send } from '../client/action-client.ts';
import { failureBodyOf, requestJson, withQuery } from '../client/requests.ts';
import type { Page } from '../page.ts';
import { ask } from '../ui/dialogs.ts';
import { button, type Child, fill, h, icon } from '../ui/dom.ts';
import { failureText } from '../ui/messages.ts';
import { words } from '../ui/words.ts';
import { FileStep } from './file-step.ts';
import { historyView } from './history.ts';
import { reportView } from './report.ts';
import { followJob, type JobTicket, ownPath, upload, type Watcher } from './transfer.ts';

/** From this size on a file goes as a job, which outlives the tab. */
const LARGE_FILE_BYTES = 5e6;

/** The content of the import panel, for one action in one place. */
export class ImportSession {
  readonly body: HTMLElement;
  readonly footer = h('div', { class: 'footer' });
  readonly step: FileStep;
  readonly #page: Page;
  readonly #run: Run;
  readonly #outcome = h('div', { class: 'outcome' });
  readonly #onJob: (ticket?: JobTicket) => void;
  #progress?: HTMLElement;

  constructor(page: Page, run: Run, onJob: (ticket?: JobTicket) => void) {
    [this.#page, this.#run, this.#onJob] = [page, run, onJob];
    const { action, layerId } = run;
    const { links } = page.project;
    const address = { name: action.name, layerId, featureId: run.featureId };
    this.step = new FileStep({
      previewUrl: links.preview,
      address,
      watch: (work) => this.#watch(work),
      onChange: () => this.#renderFooter(),
    });
    const tools = h(
      'div',
      { class: 'buttons' },
      h(
        'a',
        { class: 'button', href: withQuery(links.template, address), download: true },
        icon(FileDown),
        words.template,
      ),
      action.type === 'import' && button(words.history, () => this.#showHistory(), { node: History }),
      action.type === 'validate' && button(words.checkStored, () => this.#perform(), { node: ListChecks }),
    );
    this.body = h(
      'div',
      { class: 'panel' },
      action.description && h('p', { class: 'muted' }, action.description),
      tools,
      this.#outcome,
      this.step.element,
    );
    this.#renderFooter();
  }

  get isBusy(): boolean {
    return !!this.#progress;
  }

  resume(ticket: JobTicket): Promise<void> {
    return this.#perform((watcher) => () => this.#follow(ticket, watcher));
  }

  #show(...content: Child[]): void {
    fill(this.#outcome, content);
    this.body.scrollTo({ top: 0 });
  }

  #renderFooter(): void {
    const validate = button(words.validate, () => this.#send({ validate_only: true }), {
      node: ListChecks,
      kind: this.#run.action.type === 'import' ? undefined : 'primary',
    });
    const write =
      this.#run.action.type === 'import' &&
      button(words.import, () => this.#send({}), { node: Upload, kind: 'primary' });
    for (const one of [validate, write]) if (one) one.disabled = !this.step.isReady;
    fill(this.footer, this.#progress ?? [validate, write]);
  }

  async #watch(work: (watcher: Watcher) => Promise<void>, { canCancel = true } = {}): Promise<void> {
    const stopper = new AbortController();
    const [label, bar] = [h('span', null, words.working), h('progress', { max: 100 })];
    const progress = h(
      'div',
      { class: 'progress' },
      h('label', null, label, bar),
      canCancel && button(words.cancel, () => stopper.abort()),
    );
    const hadFocus = this.footer.contains(document.activeElement);
    this.#progress = progress;
    this.#renderFooter();
    fill(this.#outcome);
    try {
      await work({
        signal: stopper.signal,
        onProgress(text, percent) {
          label.textContent = percent === undefined ? text : `${text} · ${Math.round(percent)} %`;
          if (percent === undefined) bar.removeAttribute('value');
          else bar.value = percent;
        },
      });
    } catch (error) {
      const failure = failureBodyOf(error);
      this.#show(
        h(
          'div',
          { class: `notice ${failure.code === 'cancelled' ? 'warning' : 'error'}`, role: 'alert' },
          h('div', null, failureText(failure)),
        ),
      );
    } finally {
      if (this.#progress === progress) this.#progress = undefined;
      this.#renderFooter();
      if (hadFocus) this.footer.querySelector('button')?.focus();
    }
  }

  async #follow(ticket: JobTicket, watcher: Watcher): Promise<ActionResult> {
    this.#onJob(ticket);
    const result = await followJob(ticket, watcher).catch((error: unknown) => {
      // A request that the reload itself cut off must leave the ticket.
      if (!(error instanceof TypeError)) this.#onJob();
      throw error;
    });
    this.#onJob();
    return result;
  }

  async #send(more: { validate_only?: boolean; partial?: boolean }): Promise<void> {
    const { title, confirm } = this.#run.action;
    if (confirm && !more.validate_only && !(await ask(title, h('p', null, confirm), words.import))) return;
    const file = this.step.file as File;
    await this.#perform((watcher) => async (fields) => {
      const headers = file.size >= LARGE_FILE_BYTES ? { Prefer: 'respond-async' } : undefined;
      const { answer, request } = await upload<ActionResult>(
        this.#page.project.links.service,
        { ...fields, ...this.step.fields, ...more },
        file,
        watcher,
        headers,
      );
      if (request.status !== 201) return answer;
      return this.#follow(
        {
          url: ownPath(request.getResponseHeader('Location') as string),
          realm: request.getResponseHeader('X-Job-Realm') as string,
        },
        watcher,
      );
    });
  }

  /** Without a way to send a file, the action runs on the stored rows. */
  #perform(sender?: (watcher: Watcher) => Send): Promise<void> {
    const work = async (watcher: Watcher): Promise<void> =>
      this.#showResult(await this.#page.client.run({ ...this.#run }, sender?.(watcher)));
    return this.#watch(work, { canCancel: !!sender });
  }

  #showResult(result: ActionResult): void {
    const { client, map } = this.#page;
    const { report, links, features } = result;
    const hrefOf = (name: string): string | undefined => links.find(({ rel }) => rel === name)?.href;
    const [rejected, undo] = [hrefOf('rejected-rows'), hrefOf('undo')];
    const valid = report?.status === 'rejected' && report.invalid > 0 ? report.rows - report.invalid : 0;
    const mayImportPart = valid > 0 && this.#run.action.type === 'import' && this.step.preview?.allow_partial;
    const goTo = (index: number): void =>
      client.zoomTo(
        new GeoJSON({ featureProjection: map.getView().getProjection() })
          .readGeometry(features[index]?.geometry)
          ?.getExtent() ?? [],
      );
    this.#show(
      reportView(result, goTo),
      h(
        'div',
        { class: 'buttons' },
        rejected &&
          h('a', { class: 'button', href: ownPath(rejected), download: true }, icon(Download), words.rejectedRows),
        mayImportPart && button(words.importValid(valid), () => this.#send({ partial: true }), { node: Upload }),
        undo && button(words.undo, () => this.#undo(undo), { node: Undo2 }),
      ),
    );
  }

  #showHistory(): Promise<void> {
    const { action, layerId } = this.#run;
    return this.#watch(async ({ signal }) => {
      const url = withQuery(this.#page.project.links.imports, { layerId: action.targetLayerId ?? layerId });
      const { imports } = await requestJson<{ imports: HistoryEntry[] }>(url, { signal });
      this.#show(historyView(imports, (href) => this.#undo(href)));
    });
  }

  async #undo(href: string): Promise<void> {
    if (!(await ask(words.undo, h('p', null, words.undoQuestion), words.undo))) return;
    const { client, layers } = this.#page;
    const work = async (): Promise<void> => {
      const { removed, restored, callbacks } = await requestJson<UndoResult>(ownPath(href), { method: 'POST' });
      client.resetLizmapAction();
      for (const callback of callbacks) if (callback.method === 'redraw') layers.redraw(callback.layerId);
      this.#show(h('p', { class: 'notice success', role: 'status' }, words.undone(removed, restored)));
    };
    await this.#watch(work, { canCancel: false });
  }
}
