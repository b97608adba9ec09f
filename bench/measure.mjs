// Timing, and showing figures as ratios within one run.
export const quantile = (numbers, share) =>
  numbers.toSorted((one, other) => one - other)[Math.ceil(numbers.length * share) - 1];

export const median = (numbers) => quantile(numbers, 0.5);

export function show(label, figure, goal) {
  console.log(`${label.padEnd(56)}${figure.padEnd(46)}${goal}`);
}

export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Runs the contenders in turn. Each gives an object of figures. The result has each figure as a list of runs. */
export async function inTurn(runs, ...contenders) {
  const figures = {};
  for (let run = 0; run < runs; run++) {
    for (const contender of contenders) {
      for (const [name, figure] of Object.entries(await contender()))
        figures[name] = [...(figures[name] ?? []), figure];
    }
  }
  return figures;
}

/** The ratio of the medians, and how far the ratios of single runs spread. */
export function showRatio(label, ours, theirs, goal, unit = 's') {
  const ratios = ours.map((figure, run) => figure / theirs[run]);
  const spread = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2)).join(' to ');
  const medians = [ours, theirs].map((figures) => median(figures).toFixed(unit === 's' ? 2 : 0)).join(' / ');
  show(label, `${(median(ours) / median(theirs)).toFixed(2)} (${medians} ${unit}; ${spread})`, goal);
}
