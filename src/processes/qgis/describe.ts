import { phrase } from '../../messages/phrase.ts';
import type { Layer } from '../../projects/project.ts';
import type { Settings } from '../../settings/schema.ts';
import { GEOJSON, type Parameter, type ProcessDescription, parameter, type ValueSchema } from '../process.ts';
import type { Algorithm, QgisParameter } from './bridge.ts';

export const LAYER_TYPES = ['source', 'vector', 'raster', 'layer', 'multilayer'];
export const LAYER_DESTINATIONS = ['sink', 'vectorDestination', 'rasterDestination'];
export const WMS = 'application/x-ogc-wms';
/** The output that every algorithm with layers gains. */
export const PROJECT_OUTPUT = 'qgis_project';
export const DONE_OUTPUT = 'done';

const MOST_OCCURRENCES = 100;
/** QGIS's source types, by their number. */
const SOURCE_TYPES: Record<number, [name: string, fits: Layer['geometry'][]]> = {
  [-2]: ['TypeMapLayer', ['point', 'line', 'polygon', 'unknown', 'none', 'raster']],
  [-1]: ['TypeVectorAnyGeometry', ['point', 'line', 'polygon', 'unknown']],
  0: ['TypeVectorPoint', ['point', 'unknown']],
  1: ['TypeVectorLine', ['line', 'unknown']],
  2: ['TypeVectorPolygon', ['polygon', 'unknown']],
  3: ['TypeRaster', ['raster']],
  5: ['TypeVector', ['point', 'line', 'polygon', 'unknown', 'none']],
};

const ANY_VECTOR = 5;
/** Of a parameter that lists none, by its type. */
const USUAL_SOURCE_TYPES: Record<string, number> = { raster: 3, layer: -2 };

/** The operator's own models, scripts and plugins say for themselves what their texts mean. */
export function isBuiltIn({ provider }: Algorithm): boolean {
  return ['native', 'qgis', 'gdal', '3d', 'pdal', 'grass', 'grass7', 'saga', 'sagang', 'otb'].includes(provider);
}

function sourceTypes({ type, definition }: QgisParameter): number[] {
  const listed =
    type === 'multilayer' ? [definition.layer_type as number] : ((definition.data_types as number[]) ?? []);
  return listed.length > 0 ? listed : [USUAL_SOURCE_TYPES[type] ?? ANY_VECTOR];
}

export function fittingLayers(given: QgisParameter, layers: Layer[]): Layer[] {
  return layers.filter((layer) => sourceTypes(given).some((type) => SOURCE_TYPES[type]?.[1].includes(layer.geometry)));
}

function numberSchema({ definition, default: fallback }: QgisParameter): ValueSchema {
  const bound = (value: unknown): number | undefined =>
    typeof value === 'number' && Math.abs(value) < 1e300 ? value : undefined;
  const type = definition.data_type === 0 ? 'integer' : 'number';
  return {
    type,
    minimum: bound(definition.min),
    maximum: bound(definition.max),
    default: fallback === null ? undefined : Number(fallback),
  };
}

/** Undefined for what a client may not set: anything through which it could name a path, an option or code. */
function shapeOf(
  algorithm: Algorithm,
  given: QgisParameter,
  settings: Settings['qgis'],
  layers?: Layer[],
): Partial<Parameter> | undefined {
  const { type, definition } = given;
  const text = { schema: { type: 'string', default: given.default ?? undefined } } as const;
  const maxOccurs = definition.allow_multiple || type === 'multilayer' ? MOST_OCCURRENCES : 1;
  if (given.isDestination) return { description: phrase('processes.qgis.destinationHelp'), minOccurs: 0 };
  if (LAYER_TYPES.includes(type)) {
    const names = layers && fittingLayers(given, layers).map(({ name }) => name);
    const shape = { maxOccurs, isLoose: true, minOccurs: given.optional ? 0 : 1 };
    if (names || type === 'raster')
      return { ...shape, schema: { type: 'string', enum: names?.length ? names : undefined } };
    return {
      ...shape,
      kind: 'json',
      schema: {},
      mediaTypes: [GEOJSON],
      description: phrase('processes.qgis.layerHelp'),
    };
  }
  switch (type) {
    case 'number':
    case 'distance':
    case 'scale':
    case 'duration':
      return { schema: numberSchema(given) };
    case 'band':
      return { schema: { type: 'integer', default: given.default ?? undefined }, maxOccurs };
    case 'boolean':
      return { schema: { type: 'boolean', default: given.default ?? undefined }, minOccurs: 0 };
    case 'enum': {
      const options = definition.options as string[];
      return { schema: { type: 'string', enum: options, default: options[given.default as number] }, maxOccurs };
    }
    case 'field':
      return { ...text, maxOccurs };
    case 'string':
      return isBuiltIn(algorithm) && /EXTRA|OPTIONS|SQL|URL|PATH|FORMULA|EXPRESSION|GLOBAL/i.test(given.name)
        ? undefined
        : text;
    case 'crs':
    case 'datetime':
    case 'color':
      return text;
    case 'expression':
      return settings.allow_expressions ? text : undefined;
    case 'extent':
      return { kind: 'bbox', schema: {} };
    case 'point':
    case 'geometry':
      return { kind: 'json', schema: {}, mediaTypes: [GEOJSON, 'application/wkt'], isLoose: true };
    case 'file':
      return definition.behavior === 0 && !isBuiltIn(algorithm)
        ? { kind: 'file', schema: {}, mediaTypes: ['application/octet-stream'] }
        : undefined;
    default:
      return undefined;
  }
}

/** What Lizmap's WPS forms read. */
function hintsOf(given: QgisParameter): Record<string, string> {
  const { parent_layer, parent, data_type, extension } = given.definition;
  const hints = {
    type: given.type,
    dataTypes:
      LAYER_TYPES.includes(given.type) &&
      sourceTypes(given)
        .map((type) => SOURCE_TYPES[type]?.[0])
        .join(),
    dataType: given.type === 'field' && ['Any', 'Numeric', 'String', 'DateTime'][(data_type as number) + 1],
    parentLayerParameterName: parent_layer,
    parentParameterName: parent,
    extension,
  };
  return Object.fromEntries(
    Object.entries(hints).flatMap(([key, value]) => (value ? [[`processing:${key}`, String(value)]] : [])),
  );
}

function outputsOf(algorithm: Algorithm, settings: Settings['qgis']): Record<string, Parameter> {
  const outputs: Record<string, Parameter> = {};
  for (const { name, type, title } of algorithm.outputs) {
    const destination = algorithm.parameters.find((given) => given.name === name && given.isDestination);
    const literalType = ({ outputNumber: 'number', outputString: 'string', outputBoolean: 'boolean' } as const)[
      type as 'outputNumber'
    ];
    if (literalType) outputs[name] = parameter('literal', title, { schema: { type: literalType } });
    if (!destination || destination.type === 'folderDestination') continue;
    const isLayer = LAYER_DESTINATIONS.includes(destination.type);
    outputs[name] = parameter('file', title, {
      mediaTypes: [isLayer && settings.wms_response_uri ? WMS : 'application/octet-stream'],
    });
  }
  if (algorithm.parameters.some(({ type }) => LAYER_DESTINATIONS.includes(type))) {
    outputs[PROJECT_OUTPUT] = parameter('file', phrase('processes.qgis.project'), {
      mediaTypes: ['application/x-qgis-project'],
    });
  }
  return outputs;
}

/** Undefined when the algorithm needs an input that a client may not set. `layers` are those of `MAP`. */
export function describeAlgorithm(
  algorithm: Algorithm,
  settings: Settings['qgis'],
  layers?: Layer[],
): ProcessDescription | undefined {
  const inputs: Record<string, Parameter> = {};
  for (const given of algorithm.parameters) {
    const shape = shapeOf(algorithm, given, settings, layers);
    const isRequired = !given.optional && given.default === null;
    if (!shape && isRequired) return undefined;
    const common = { description: given.help || undefined, minOccurs: isRequired ? 1 : 0, metadata: hintsOf(given) };
    if (shape) inputs[given.name] = parameter('literal', given.title || given.name, { ...common, ...shape });
  }
  const outputs = outputsOf(algorithm, settings);
  if (Object.keys(outputs).length === 0) {
    // Such built-in algorithms change their input in place. WPS cannot describe a process without an output.
    if (isBuiltIn(algorithm)) return undefined;
    outputs[DONE_OUTPUT] = parameter('literal', phrase('jobs.done'), { schema: { type: 'boolean' } });
  }
  const { id, provider, title, description, tags } = algorithm;
  return { id, service: provider, title, description, keywords: tags, inputs, outputs };
}
