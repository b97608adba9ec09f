import { html } from 'hono/html';
import { fileLink, type JobView, jobLink } from '../../jobs/documents.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type AppContext, pageCaller } from '../context.ts';
import { type Html, pageOf, wordsOf } from '../page.ts';

async function rowOf(runtime: Runtime, c: AppContext, given: JobView): Promise<Html> {
  const view = { ...given, caller: pageCaller(c) };
  const { job } = view;
  const words = wordsOf(c);
  const names = Object.values(job.outputs ?? {}).flatMap((output) => ('file' in output ? [output.file] : []));
  const files = await Promise.all(
    names.map(async (name) => html`<a href="${await fileLink(runtime, view, name)}">${name}</a> `),
  );
  const dismiss = await runtime.access.link(view.caller, `/jobs/${job.id}/dismiss`, { service: job.service });
  return html`<tr>
<td>${job.request.title}<br><span class="muted">${job.process_id} · ${job.login}</span></td>
<td><span class="badge ${job.status}">${job.status}</span>${job.status === 'running' ? ` ${job.progress} %` : ''}</td>
<td>${job.created.toISOString().slice(0, 19).replace('T', ' ')} UTC</td>
<td>${job.message}</td>
<td>${files}<a href="${await jobLink(runtime, view, `/jobs/${job.id}/logs`)}">${words.log}</a></td>
<td>${view.access === 'owner' ? html`<form method="post" action="${dismiss}"><button>${words.dismiss}</button></form>` : ''}</td>
</tr>`;
}

export async function jobsPage(runtime: Runtime, c: AppContext, views: JobView[]): Promise<Response> {
  const words = wordsOf(c);
  const headings = [words.process, words.status, words.created, words.message, words.files, words.dismiss];
  const rows = await Promise.all(views.map((view) => rowOf(runtime, c, view)));
  const table = html`<div class="card scroll"><table><thead><tr>${headings.map((heading) => html`<th>${heading}</th>`)}</tr></thead>
<tbody>${rows}</tbody></table></div>`;
  if (views.some(({ job }) => job.finished === null)) c.header('Refresh', '5');
  return c.html(
    await pageOf(runtime, c, words.jobs, views.length > 0 ? table : html`<p class="notice">${words.noJobs}</p>`),
  );
}
