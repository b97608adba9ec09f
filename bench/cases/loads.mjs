// A checked import against ogr2ogr's unchecked load of the same file into the same table.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CSV_POINTS, run } from '../bench.mjs';
import { writeTrees } from '../data.mjs';
import { inTurn, median, quantile, seconds, show, showRatio } from '../measure.mjs';

/** Gives the 99th percentile of the time that /health takes meanwhile, in milliseconds. */
async function healthDuring({ url }, work) {
  const delays = [];
  let isOver = false;
  async function watch() {
    while (!isOver) {
      delays.push(1000 * (await seconds(async () => (await fetch(`${url}/health`)).text())));
      await sleep(20);
    }
  }
  const watching = watch();
  await work().finally(() => {
    isOver = true;
  });
  await watching;
  return quantile(delays, 0.99);
}

async function onServer(bench, file) {
  return bench.withServer(async (server) => {
    let health;
    const ours = await bench.timedLoad(bench.rows, async () => {
      health = await healthDuring(server, () => server.upload('insert', file));
    });
    return { ours, health, megabytes: server.peakMegabytes() };
  });
}

const byOgr2ogr = (bench, file) => async () => ({
  peer: await bench.timedLoad(bench.rows, () => bench.ogr2ogr(file, CSV_POINTS)),
});

export async function command(bench) {
  const file = await writeTrees(bench.folder, bench.rows);
  const byCommand = async () => ({
    ours: await bench.timedLoad(bench.rows, () => bench.command('run', 'bench/bench', 'insert', '--file', file)),
  });
  const { ours, peer } = await inTurn(bench.runs, byOgr2ogr(bench, file), byCommand);
  showRatio(`${bench.rows} CSV rows, cold command / ogr2ogr`, ours, peer, 'at most 1.5');
}

export async function load(bench) {
  const file = await writeTrees(bench.folder, bench.rows);
  const figures = await inTurn(bench.runs, byOgr2ogr(bench, file), () => onServer(bench, file));
  showRatio(`${bench.rows} CSV rows, server / ogr2ogr`, figures.ours, figures.peer, 'at most 1.5');
  show('Peak memory of the server', `${median(figures.megabytes).toFixed(0)} MB`, 'under 300 MB');
  show('/health meanwhile, p99', `${median(figures.health).toFixed(0)} ms`, 'under 100 ms');
}

export async function rebuild(bench) {
  const file = await writeTrees(bench.folder, bench.rows);
  const withSameFavour = async () => ({
    favoured: await bench.timedLoad(bench.rows, async () => {
      await bench.query('DROP INDEX trees_geom_idx');
      await bench.ogr2ogr(file, CSV_POINTS);
      await bench.query("SET maintenance_work_mem = '256MB'; CREATE INDEX ON trees USING gist (geom)");
    }),
  });
  const figures = await bench.withServer((server) =>
    inTurn(bench.runs, byOgr2ogr(bench, file), withSameFavour, async () => ({
      ours: await bench.timedLoad(bench.rows, () => server.upload('rebuild', file)),
    })),
  );
  showRatio(`${bench.rows} CSV rows, rebuild_indexes / ogr2ogr`, figures.ours, figures.peer, 'at most 1.0');
  showRatio('The same / ogr2ogr that rebuilds the index too', figures.ours, figures.favoured, '');
}

/** ogr2ogr writes the file. A workbook keeps the coordinates as columns, of which ogr2ogr makes points by a query. */
function formatCase(name, extension, goal) {
  return async (bench) => {
    const rows = bench.rows / 10;
    const isWorkbook = extension === 'xlsx';
    const file = join(bench.folder, `trees.${extension}`);
    const asPoints = isWorkbook ? [] : [...CSV_POINTS, '-a_srs', 'EPSG:4326'];
    const csv = await writeTrees(bench.folder, rows);
    await run('ogr2ogr', ['-nln', 'trees', '-oo', 'AUTODETECT_TYPE=YES', ...asPoints, file, csv]);
    const points = 'SELECT *, MakePoint(longitude, latitude) AS geom FROM trees';
    const peerOptions = isWorkbook ? ['-dialect', 'SQLite', '-sql', points] : [];
    const sent = extension === 'shp' ? join(bench.folder, 'trees.shp.zip') : file;
    if (sent !== file) await run('ogr2ogr', [sent, file]);
    const { ours, peer } = await bench.withServer((server) =>
      inTurn(
        bench.runs,
        async () => ({ peer: await bench.timedLoad(rows, () => bench.ogr2ogr(file, peerOptions)) }),
        async () => ({ ours: await bench.timedLoad(rows, () => server.upload('insert', sent)) }),
      ),
    );
    showRatio(`${rows} rows of ${name}, server / ogr2ogr`, ours, peer, `at most ${goal}`);
  };
}

export const xlsx = formatCase('XLSX', 'xlsx', 1.6);
export const geojson = formatCase('GeoJSON', 'geojson', 1.4);
export const gpkg = formatCase('GeoPackage', 'gpkg', 3);
export const shapefile = formatCase('shapefile', 'shp', 3);
