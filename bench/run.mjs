// npm run bench -- [--rows 1000000] [--runs 7] [--only command,xlsx]
import { parseArgs } from 'node:util';
import { Bench } from './bench.mjs';
import { clicks, start } from './cases/calls.mjs';
import { edit } from './cases/edits.mjs';
import { labels } from './cases/labels.mjs';
import { command, geojson, gpkg, load, rebuild, shapefile, xlsx } from './cases/loads.mjs';
import { draft, map, scaling, small, sync, upsert } from './cases/scaling.mjs';
import { show } from './measure.mjs';

const CASES = {
  command,
  load,
  rebuild,
  xlsx,
  geojson,
  gpkg,
  shapefile,
  labels,
  scaling,
  upsert,
  sync,
  draft,
  edit,
  small,
  map,
  clicks,
  start,
};

const option = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({
  options: { rows: option('1000000'), runs: option('7'), only: option(Object.keys(CASES).join()) },
});
const names = values.only.split(',');
const unknown = names.find((name) => !Object.hasOwn(CASES, name));
if (unknown) throw new Error(`There is no case "${unknown}". The cases are ${Object.keys(CASES).join(', ')}.`);

const bench = new Bench(Number(values.rows), Number(values.runs));
try {
  await bench.open();
  show('Case', 'Medians', 'Goal');
  for (const name of names) await CASES[name](bench);
} finally {
  await bench.close();
}
