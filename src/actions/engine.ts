import type { Access } from '../access/access.ts';
import type { Logger } from '../common/log.ts';
import type { Databases } from '../database/databases.ts';
import type { Layers } from '../layers/layer-data.ts';
import type { Lizmap } from '../lizmap/lizmap.ts';
import type { ProjectCatalog } from '../projects/catalog.ts';
import type { Settings } from '../settings/schema.ts';
import type { ActionRequest } from './request.ts';
import type { Resolved } from './resolve.ts';
import type { WordedResult } from './result.ts';

/** What running an action needs. */
export interface Engine {
  settings: Settings;
  log: Logger;
  catalog: ProjectCatalog;
  lizmap?: Lizmap;
  databases: Databases;
  layers: Layers;
  access: Access;
  /** Checks a file, and keeps it as a draft that waits for an approver. */
  submitForApproval(resolved: Resolved, request: ActionRequest): Promise<WordedResult>;
}
