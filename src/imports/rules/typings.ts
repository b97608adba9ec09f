// The order in which the types of a rule's columns are tried. Each column has its options, the likeliest first.

export const MOST_TRIES = 200;
const MOST_DEVIATIONS = 8;

/** Every way to pick one option for each column, where exactly `deviations` columns do not take their first. */
function* choices(options: string[][], deviations: number): Generator<string[]> {
  const [own, ...others] = options;
  if (!own) {
    if (deviations === 0) yield [];
    return;
  }
  for (const [at, type] of own.entries()) {
    const deviationsLeft = at === 0 ? deviations : deviations - 1;
    if (deviationsLeft < 0) return;
    for (const rest of choices(others, deviationsLeft)) yield [type, ...rest];
  }
}

function* nearestFirst(options: string[][]): Generator<string[]> {
  const most = Math.min(options.length, MOST_DEVIATIONS);
  for (let deviations = 1; deviations <= most; deviations++) yield* choices(options, deviations);
}

export function* typings(options: string[][], comparesOrder: boolean): Generator<string[]> {
  yield* choices(options, 0);
  // As texts, 9 would be greater than 10. So a text takes the type of what it is compared with, where it can.
  if (comparesOrder) {
    const onlyTextsVary = options.map((types) => (types[0] === 'text' ? types : types.slice(0, 1)));
    let triesLeft = MOST_TRIES / 2;
    for (const typing of nearestFirst(onlyTextsVary)) {
      if (triesLeft === 0) break;
      triesLeft--;
      yield typing;
    }
  }
  yield options.map((types) => (types.includes('text') ? 'text' : (types[0] as string)));
  yield* nearestFirst(options);
}
