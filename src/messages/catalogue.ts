import { ACCESS } from './catalogue/access.ts';
import { ACTION_FILE } from './catalogue/action-file.ts';
import { ACTIONS } from './catalogue/actions.ts';
import { AUTHORING } from './catalogue/authoring.ts';
import { BROWSER } from './catalogue/browser.ts';
import { CHANGES } from './catalogue/changes.ts';
import { CHECKS } from './catalogue/checks.ts';
import { CLI } from './catalogue/cli.ts';
import { COMMON } from './catalogue/common.ts';
import { CONNECTION } from './catalogue/connection.ts';
import { CONTROLS } from './catalogue/controls.ts';
import { DATABASE } from './catalogue/database.ts';
import { DRAFT_LIST } from './catalogue/draft-list.ts';
import { DRAFTS } from './catalogue/drafts.ts';
import { DRAWING } from './catalogue/drawing.ts';
import { EXPLAIN } from './catalogue/explain.ts';
import { EXPORT } from './catalogue/export.ts';
import { EXPRESSIONS } from './catalogue/expressions.ts';
import { FILE_FORMATS } from './catalogue/file-formats.ts';
import { FILE_VALUES } from './catalogue/file-values.ts';
import { FILES } from './catalogue/files.ts';
import { FORM } from './catalogue/form.ts';
import { GIS_FILES } from './catalogue/gis-files.ts';
import { GRID } from './catalogue/grid.ts';
import { GUIDE } from './catalogue/guide.ts';
import { HISTORY } from './catalogue/history.ts';
import { HTTP } from './catalogue/http.ts';
import { IMPORT_SETTINGS } from './catalogue/import-settings.ts';
import { IMPORTS } from './catalogue/imports.ts';
import { JOBS } from './catalogue/jobs.ts';
import { LAYERS } from './catalogue/layers.ts';
import { LIZMAP } from './catalogue/lizmap.ts';
import { LIZMAP_CHECK } from './catalogue/lizmap-check.ts';
import { LIZMAP_MODULE } from './catalogue/lizmap-module.ts';
import { LOOKUPS } from './catalogue/lookups.ts';
import { MISSING_ROWS } from './catalogue/missing-rows.ts';
import { PAGE } from './catalogue/page.ts';
import { PAGE_TABLE } from './catalogue/page-table.ts';
import { PANEL } from './catalogue/panel.ts';
import { PICTURES } from './catalogue/pictures.ts';
import { POSITIONS } from './catalogue/positions.ts';
import { PROCESSES } from './catalogue/processes.ts';
import { PROJECTS } from './catalogue/projects.ts';
import { REVIEW } from './catalogue/review.ts';
import { ROWS } from './catalogue/rows.ts';
import { SCHEMA } from './catalogue/schema.ts';
import { SETTINGS } from './catalogue/settings.ts';
import { SITE } from './catalogue/site.ts';
import { TITLES } from './catalogue/titles.ts';
import { UNKNOWN_VALUES } from './catalogue/unknown-values.ts';
import { WKT } from './catalogue/wkt.ts';

/** Every message of the server and the page, in ICU's syntax. A key starts with its topic. */
export const CATALOGUE = {
  ...ACCESS,
  ...ACTIONS,
  ...ACTION_FILE,
  ...AUTHORING,
  ...CHANGES,
  ...CHECKS,
  ...BROWSER,
  ...CLI,
  ...COMMON,
  ...CONTROLS,
  ...CONNECTION,
  ...DATABASE,
  ...DRAFTS,
  ...DRAWING,
  ...EXPLAIN,
  ...EXPORT,
  ...DRAFT_LIST,
  ...FILE_FORMATS,
  ...FILE_VALUES,
  ...EXPRESSIONS,
  ...FILES,
  ...GIS_FILES,
  ...FORM,
  ...GUIDE,
  ...GRID,
  ...HISTORY,
  ...HTTP,
  ...IMPORTS,
  ...IMPORT_SETTINGS,
  ...JOBS,
  ...LAYERS,
  ...LOOKUPS,
  ...LIZMAP,
  ...LIZMAP_CHECK,
  ...LIZMAP_MODULE,
  ...MISSING_ROWS,
  ...PAGE,
  ...PAGE_TABLE,
  ...PANEL,
  ...PICTURES,
  ...POSITIONS,
  ...PROCESSES,
  ...PROJECTS,
  ...REVIEW,
  ...ROWS,
  ...SCHEMA,
  ...SETTINGS,
  ...SITE,
  ...TITLES,
  ...UNKNOWN_VALUES,
  ...WKT,
} as const;

export type Catalogue = typeof CATALOGUE;
