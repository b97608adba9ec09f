import { exportTarget, type FileRequest, templateFile } from '../../actions/export.ts';
import { EXPORT_FORMATS, formatNamed, SHEET_FORMATS } from '../../exports/formats.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type App, type AppContext, whileWanted } from '../context.ts';
import { sendDownload } from '../download.ts';
import { readerOf } from '../reader.ts';
import { actionCallOf } from './call.ts';
import { ACTION_PATHS } from './routes.ts';

function fileRequestOf(c: AppContext, signal: AbortSignal): FileRequest {
  const { repository, project, name, layerId, featureId } = actionCallOf(c.req.query());
  return { repository, project, name, layerId, featureId, caller: c.var.caller, reader: readerOf(c), signal };
}

export function addExportRoutes(app: App, runtime: Runtime): void {
  app.get(ACTION_PATHS.export, async (c) => {
    const format = formatNamed(c.req.query('format') || 'csv', EXPORT_FORMATS);
    const download = await whileWanted(runtime, c, (signal) => exportTarget(runtime, fileRequestOf(c, signal), format));
    return sendDownload(c, download);
  });

  app.get(ACTION_PATHS.template, async (c) => {
    const format = formatNamed(c.req.query('format') || 'csv', SHEET_FORMATS);
    const download = await whileWanted(runtime, c, (signal) => templateFile(runtime, fileRequestOf(c, signal), format));
    return sendDownload(c, download);
  });
}
