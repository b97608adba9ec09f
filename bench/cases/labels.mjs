// Labels must cost little more than keys.
import assert from 'node:assert/strict';
import { inTurn, showRatio } from '../measure.mjs';
import { referenceTables, SIGHTINGS, writeSightings } from '../sightings.mjs';

const STORED = 'SELECT count(*), sum(ascii(state) + observer_id + taxon_id) FROM sightings';

export async function labels(bench) {
  const taxa = Math.round(bench.rows * 0.7);
  await bench.query(referenceTables(taxa));
  const stored = new Set();
  const importing = async (spelling) => {
    const file = await writeSightings(bench.folder, bench.rows, taxa, spelling);
    return async () => {
      await bench.query(SIGHTINGS);
      const taken = await bench.withServer((server) => bench.timed(() => server.upload(spelling, file)));
      stored.add(JSON.stringify((await bench.query(STORED)).rows));
      return { [spelling]: taken };
    };
  };
  const figures = await inTurn(bench.runs, await importing('keys'), await importing('labels'));
  assert.equal(stored.size, 1, 'Keys and labels must store the same rows');
  showRatio(`${bench.rows} rows, three lookups / keys`, figures.labels, figures.keys, 'at most 1.3');
}
