// The time from an edit in the grid to its new report, in a draft that updates half its rows and inserts the rest.
import assert from 'node:assert/strict';
import { CSV_POINTS } from '../bench.mjs';
import { TABLE, writeTrees } from '../data.mjs';
import { inTurn, showRatio } from '../measure.mjs';

const HEIGHT_COLUMN = 2;

async function editAmong(bench, server, rows, goal) {
  const stored = await writeTrees(bench.folder, rows);
  const file = await writeTrees(bench.folder, rows, { extraHeight: 1, first: rows / 2 });
  const load = async () => ({ peer: await bench.timedLoad(rows, () => bench.ogr2ogr(stored, CSV_POINTS)) });
  await bench.query(TABLE);
  const { id } = await server.makeDraft('upsert', file);
  let line = 1;
  const spoilOneRow = async () => {
    await bench.query('VACUUM ANALYZE trees');
    const edits = [{ kind: 'cell', line: ++line, column: HEIGHT_COLUMN, value: '99' }];
    return {
      ours: await bench.timed(async () => assert.ok((await server.editDraft(id, edits)).report.invalid > 0)),
    };
  };
  const { ours, peer } = await inTurn(bench.runs, load, spoilOneRow);
  showRatio(`An edit among ${rows} rows / ogr2ogr loading them`, ours, peer, goal);
}

export function edit(bench) {
  return bench.withServer(async (server) => {
    await editAmong(bench, server, bench.rows / 100, 'under 1 s');
    await editAmong(bench, server, bench.rows / 10, 'under 3 s');
  });
}
