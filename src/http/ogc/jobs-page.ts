import { html } from 'hono/html';
import { fileLink, type JobView, jobLink, jobMessage, outputFileNames } from '../../jobs/documents.ts';
import { isFinished } from '../../jobs/job.ts';
import { phrase } from '../../messages/phrase.ts';
import { render } from '../../messages/render.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type AppContext, pageCaller } from '../context.ts';
import { type Html, pageOf } from '../page.ts';
import { readerOf } from '../reader.ts';

const REFRESH_SECONDS = '5';
const HEADINGS = [
  phrase('jobs.page.process'),
  phrase('jobs.page.status'),
  phrase('jobs.page.created'),
  phrase('jobs.page.message'),
  phrase('jobs.page.files'),
];

async function linksOf(runtime: Runtime, view: JobView): Promise<Html[]> {
  const links: Html[] = [];
  for (const name of outputFileNames(view.job)) {
    links.push(html`<a href="${await fileLink(runtime, view, name)}">${name}</a> `);
  }
  const log = await jobLink(runtime, view, `/jobs/${view.job.id}/logs`);
  return [...links, html`<a href="${log}">${render(phrase('jobs.page.log'), view.reader)}</a>`];
}

async function dismissButton({ access }: Runtime, { job, caller, reader }: JobView): Promise<Html> {
  const action = await access.link(caller, `/jobs/${job.id}/dismiss`, { service: job.service });
  const label = isFinished(job) ? phrase('jobs.page.erase') : phrase('jobs.page.dismiss');
  return html`<form method="post" action="${action}"><button>${render(label, reader)}</button></form>`;
}

async function rowOf(runtime: Runtime, view: JobView): Promise<Html> {
  const { job, reader } = view;
  const status = render(phrase('jobs.status', { status: job.status }), reader);
  const progress = job.status === 'running' ? ` ${job.progress} %` : '';
  return html`<tr>
<td>${render(job.request.title, reader)}<br><span class="muted">${job.process_id} · ${job.login}</span></td>
<td><span class="badge ${job.status}">${status}</span>${progress}</td>
<td>${job.created.toISOString().slice(0, 19).replace('T', ' ')} UTC</td>
<td>${jobMessage(view)}</td>
<td>${await linksOf(runtime, view)}</td>
<td>${view.access === 'owner' ? await dismissButton(runtime, view) : ''}</td>
</tr>`;
}

export async function jobsPage(runtime: Runtime, c: AppContext, views: JobView[]): Promise<Response> {
  const reader = readerOf(c);
  const headings = HEADINGS.map((heading) => html`<th>${render(heading, reader)}</th>`);
  const rows = await Promise.all(views.map((view) => rowOf(runtime, { ...view, caller: pageCaller(c) })));
  const content =
    views.length > 0
      ? html`<div class="card scroll"><table><thead><tr>${headings}<td></td></tr></thead><tbody>${rows}</tbody></table></div>`
      : html`<p class="notice">${render(phrase('jobs.page.empty'), reader)}</p>`;
  if (views.some(({ job }) => !isFinished(job))) c.header('Refresh', REFRESH_SECONDS);
  return c.html(await pageOf(runtime, c, render(phrase('jobs.page.title'), reader), content));
}
