import { phrase } from '../messages/phrase.ts';
import type { Compilation } from './compilation.ts';
import { ARRAY_FUNCTIONS } from './functions/arrays.ts';
import { CONDITION_FUNCTIONS } from './functions/conditions.ts';
import { DATE_FUNCTIONS } from './functions/dates.ts';
import type { Definition, EagerDefinition } from './functions/definition.ts';
import { FEATURE_FUNCTIONS } from './functions/features.ts';
import { GEOMETRY_FUNCTIONS } from './functions/geometry.ts';
import { LAYER_FUNCTIONS } from './functions/layers.ts';
import { MEASURE_FUNCTIONS } from './functions/measures.ts';
import { NUMBER_FUNCTIONS } from './functions/numbers.ts';
import { TEXT_FUNCTIONS } from './functions/text.ts';
import { NotCompiled } from './not-compiled.ts';
import type { Argument, Node } from './parser.ts';
import { NULL, type Value } from './value.ts';

export const FUNCTIONS: ReadonlyMap<string, Definition> = new Map(
  Object.entries({
    ...ARRAY_FUNCTIONS,
    ...CONDITION_FUNCTIONS,
    ...DATE_FUNCTIONS,
    ...FEATURE_FUNCTIONS,
    ...GEOMETRY_FUNCTIONS,
    ...LAYER_FUNCTIONS,
    ...MEASURE_FUNCTIONS,
    ...NUMBER_FUNCTIONS,
    ...TEXT_FUNCTIONS,
  }),
);

/** Older spellings that QGIS still reads. */
const OTHER_NAMES = new Map([
  ['tostring', 'to_string'],
  ['toint', 'to_int'],
  ['toreal', 'to_real'],
  ['todate', 'to_date'],
  ['todatetime', 'to_datetime'],
  ['totime', 'to_time'],
  ['tointerval', 'to_interval'],
  ['geomfromwkt', 'geom_from_wkt'],
  ['$now', 'now'],
  ['$uuid', 'uuid'],
]);

/** The arguments in the order of the parameters, with a gap for each that is left out. */
function inOrder(name: string, { parameters }: Definition, given: Argument[]): (Node | undefined)[] {
  const wrong = (): NotCompiled => {
    const signature = `${name}(${parameters === 'any' ? '…' : parameters.join(', ')})`;
    return new NotCompiled(phrase('expressions.wrongArguments', { signature }));
  };
  if (parameters === 'any') {
    if (given.some((argument) => argument.name)) throw wrong();
    return given.map(({ value }) => value);
  }
  const names = parameters.map((parameter) => parameter.replace('?', ''));
  const ordered: (Node | undefined)[] = names.map(() => undefined);
  for (const [at, argument] of given.entries()) {
    const place = argument.name ? names.indexOf(argument.name) : at;
    if (place < 0 || place >= names.length || ordered[place]) throw wrong();
    ordered[place] = argument.value;
  }
  if (parameters.some((parameter, at) => !ordered[at] && !parameter.endsWith('?'))) throw wrong();
  return ordered;
}

/** Unless a function takes NULL, QGIS gives NULL at its first NULL argument and evaluates no more. */
function callEagerly(definition: EagerDefinition, nodes: (Node | undefined)[], compilation: Compilation): Value {
  const arePresent: string[] = [];
  const values = nodes.map((node) => {
    const value = node && compilation.onlyWhen(arePresent, () => compilation.compile(node));
    if (value && !definition.takesNull && value.constant === undefined) arePresent.push(`${value.sql} IS NOT NULL`);
    return value;
  });
  if (!definition.takesNull && values.some((value) => value?.type === 'null')) return NULL;
  return compilation.onlyWhen(arePresent, () => definition.compile(compilation, ...(values as Value[])));
}

export function compileCall(name: string, given: Argument[], compilation: Compilation): Value {
  const definition = FUNCTIONS.get(OTHER_NAMES.get(name) ?? name);
  if (!definition) throw new NotCompiled(phrase('expressions.unsupportedFunction', { name }));
  const nodes = inOrder(name, definition, given);
  if ('compileNodes' in definition) return definition.compileNodes(compilation, ...(nodes as Node[]));
  return callEagerly(definition, nodes, compilation);
}
