import { Readable } from 'node:stream';
import { type Download, EXPORT_MEDIA_TYPES, formatNamed, SHEET_FORMATS } from '../exports/formats.ts';
import { rejectedWorkbook } from '../exports/rejected-workbook.ts';
import type { ReadLimits } from '../tabular/table.ts';
import { type AppContext, attachment } from './context.ts';

/** Closes the file once it is sent, or once its client has left. */
export async function sendDownload(c: AppContext, { name, format, chunks, close }: Download): Promise<Response> {
  const headers = {
    'Content-Type': EXPORT_MEDIA_TYPES[format],
    'Content-Disposition': attachment(name),
    'Cache-Control': 'no-store',
  };
  if (c.req.method === 'HEAD' || c.req.raw.signal.aborted) {
    await close();
    return c.body(null, 200, headers);
  }
  const stream = Readable.from(chunks, { objectMode: false });
  stream.once('close', () => void close());
  c.env?.outgoing?.once('close', () => stream.destroy());
  const strategy = { highWaterMark: 1 };
  return c.body(Readable.toWeb(stream, { strategy }) as ReadableStream, 200, headers);
}

/** Rejected rows are kept as CSV. `format=xlsx` in the query asks for them as a workbook. */
export async function sendRejectedRows(
  c: AppContext,
  limits: ReadLimits,
  find: () => Promise<AsyncIterable<Buffer>>,
): Promise<Response> {
  const format = formatNamed(c.req.query('format') || 'csv', SHEET_FORMATS);
  const csv = await find();
  if (format === 'xlsx') return sendDownload(c, await rejectedWorkbook(csv, limits));
  return sendDownload(c, { name: 'rejected-rows.csv', format, chunks: csv, close: async () => {} });
}
