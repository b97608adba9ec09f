import { setting } from '../../common/citing.ts';
import { phrase } from '../../messages/phrase.ts';
import type { FileOptions } from '../../projects/action.ts';
import type { Table } from '../../tabular/table.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';

interface Reading {
  file: Table;
  requested: FileOptions;
}

/** Settles, with a warning, a `source_srid` that contradicts the file. Only a request overrides, and only a GeoJSON. */
export function withOwnCrs(file: Table, settings: ResolvedSettings, requested: FileOptions): Reading {
  const own = file.geometry?.srid;
  const given = requested.source_srid ?? settings.source_srid;
  if (!settings.geometry || own === undefined || given === undefined || own === given) return { file, requested };
  const isOverridden = requested.source_srid !== undefined && !file.geometry?.isCertain;
  const parameters = { own: String(own), given: String(given), setting: setting('source_srid') };
  const reason = phrase(isOverridden ? 'gis.givenCrsUsed' : 'gis.ownCrsUsed', parameters);
  return {
    file: { ...file, warnings: [...(file.warnings ?? []), { code: 'contradicted_crs', reason }] },
    requested: isOverridden ? requested : { ...requested, source_srid: own },
  };
}
