// Opening an embedded database takes longer than most files' tests, so the files of one worker use the same, in turn.
import { cpSync, mkdirSync, mkdtempSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { openRuntime } from '../../src/runtime/runtime.ts';

/** Leaves only PostGIS, as in a new database. */
const DROP_EVERYTHING = `DO $$
  DECLARE doomed record;
  BEGIN
    FOR doomed IN
      SELECT 'schema' AS type, quote_ident(nspname) AS identity FROM pg_namespace
      WHERE nspname !~ '^(pg_|information_schema$|public$)'
      UNION ALL
      SELECT type, identity FROM pg_depend, pg_identify_object(classid, objid, 0)
      WHERE refclassid = 'pg_namespace'::regclass AND refobjid = 'public'::regnamespace AND type <> 'extension'
        -- What belongs to an extension stays. An internal part, such as an identity's sequence, goes with its owner.
        AND (classid, objid) NOT IN (SELECT classid, objid FROM pg_depend WHERE deptype IN ('e', 'i') AND objsubid = 0)
    LOOP
      EXECUTE format('DROP %s IF EXISTS %s CASCADE', doomed.type, doomed.identity);
    END LOOP;
  END $$`;

/** It stays open until the worker ends. */
let holder;
let isLent = false;

export function copyEmbeddedDatabase(dataDir) {
  cpSync(join(inject('embeddedFolder'), 'template'), dataDir, { recursive: true });
}

async function openHolder() {
  const dataDir = mkdtempSync(join(inject('embeddedFolder'), 'worker-'));
  copyEmbeddedDatabase(dataDir);
  return openRuntime({ data_dir: dataDir, log_level: 'silent' });
}

/** Empties the worker's database, and makes it that of this data folder. A second site at the same time gets a copy. */
export async function borrowEmbeddedDatabase(dataDir, onClose) {
  if (isLent) return copyEmbeddedDatabase(dataDir);
  isLent = true;
  onClose(() => {
    isLent = false;
  });
  holder ??= await openHolder();
  await holder.databases.default.transaction({ resetSession: true }, (work) => work.script(DROP_EVERYTHING));
  mkdirSync(dataDir, { recursive: true });
  symlinkSync(join(holder.settings.data_dir, 'database'), join(dataDir, 'database'), 'junction');
}
