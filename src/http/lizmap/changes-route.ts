import { changesOf, changesPath } from '../../actions/changes.ts';
import { Failure } from '../../common/failure.ts';
import { type Batches, changesAsCsv, changesAsJson } from '../../imports/changes/change-files.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type App, type AppContext, attachment, projectNameOf } from '../context.ts';
import { streamOf } from '../job-requests.ts';

/** In the format that the query asks for. */
export async function changesResponse(c: AppContext, findChanges: () => Promise<Batches>): Promise<Response> {
  const { format = 'csv', limit } = c.req.query();
  if (!['csv', 'json'].includes(format) || (limit !== undefined && !/^\d+$/.test(limit))) {
    throw new Failure('invalid_request', phrase('changes.badQuery'));
  }
  const batches = await findChanges();
  if (format === 'json') {
    const most = limit === undefined ? undefined : Number(limit);
    return c.body(streamOf(changesAsJson(batches, most)), 200, { 'Content-Type': 'application/json' });
  }
  const headers = { 'Content-Type': 'text/csv; charset=utf-8', 'Content-Disposition': attachment('changes.csv') };
  return c.body(streamOf(changesAsCsv(batches)), 200, headers);
}

export function addChangesRoute(app: App, runtime: Runtime): void {
  app.get(changesPath(':id'), (c) =>
    changesResponse(c, () =>
      changesOf(runtime, c.var.caller, projectNameOf(c.req.query()), c.req.param('id') as string),
    ),
  );
}
