import type { Access } from '../access/access.ts';
import type { Logger } from '../common/log.ts';
import type { Databases } from '../database/databases.ts';
import type { Layers } from '../layers/layer-data.ts';
import type { ProjectCatalog } from '../projects/catalog.ts';
import type { Settings } from '../settings/schema.ts';

/** What running an action needs. */
export interface Engine {
  settings: Settings;
  log: Logger;
  catalog: ProjectCatalog;
  databases: Databases;
  layers: Layers;
  access: Access;
}
