import { z } from 'zod';
import { explainedBy } from '../common/schema-issues.ts';
import { commaList } from '../common/text.ts';

const name = z.string().min(1);
const names = z.union([z.array(name), z.string().transform(commaList)]);
/** PHP writes an empty object as `[]`. */
const freeObject = z.union([
  z.record(z.string(), z.unknown()),
  z
    .array(z.unknown())
    .max(0)
    .transform(() => ({}) as Record<string, unknown>),
]);

const bound = z.union([z.number(), z.iso.date(explainedBy('actionFile.boundForm'))]);

export const callbackSchema = z.discriminatedUnion('method', [
  z.strictObject({ method: z.literal('zoom').describe('Zooms to the result.') }),
  z.strictObject({
    method: z.literal('select').describe("Selects the layer's features that intersect the result."),
    layerId: name.describe('The id of a layer of the project.'),
  }),
  z.strictObject({
    method: z.literal('redraw').describe('Reloads the layer.'),
    layerId: name.describe('The id of a layer of the project.'),
  }),
]);

export const inputSchema = z.strictObject({
  type: z.enum(['number', 'integer', 'boolean', 'date', 'string']).describe('What the user may enter.'),
  title: z.string().optional().describe('The label in the form.'),
  minimum: bound.optional().describe('The least number, or the first date.'),
  maximum: bound.optional().describe('The greatest number, or the last date.'),
  enum: z
    .array(z.union([z.string(), z.number()]))
    .min(1)
    .optional()
    .describe('The only values accepted.'),
  pattern: z.string().optional().describe('A regular expression that a string must match whole.'),
  free_text: z.boolean().optional().describe('Accept any string. By this you promise that your function quotes it.'),
  required: z.boolean().optional().describe('The user must give a value, unless "options" has a default.'),
});

export const ruleSchema = z
  .strictObject({
    criteria_type: z.enum(['not_null', 'format', 'valid']).default('valid').describe('The family of the rule.'),
    code: name.describe('Names the rule in reports.'),
    label: z.string().optional().describe('What the user reads when the rule is broken. Default: the code.'),
    description: z.string().optional().describe('A longer explanation.'),
    condition: name
      .optional()
      .describe('SQL over the row, whose alias is o. A row fails when it is false; NULL passes.'),
    expression: name.optional().describe('A QGIS expression, in place of "condition".'),
    join_table: z.string().optional().describe('A table that is cross-joined with the alias t.'),
    severity: z.enum(['error', 'warning']).default('error').describe('A warning is reported but does not block.'),
  })
  .refine(
    ({ condition, expression, join_table }) => (expression ? !condition && !join_table : !!condition),
    explainedBy('form.conditionOrExpression'),
  );

/** How a file is to be read. An action sets these, and a request may too. */
export const fileOptionsSchema = z.strictObject({
  columns: z
    .record(z.string(), z.union([name, z.array(name).min(1)]))
    .optional()
    .describe('Field -> header name, or a list of names. Also maps longitude, latitude, z, wkt, latlon and lonlat.'),
  source_srid: z
    .int()
    .positive()
    .max(998_999)
    .optional()
    .describe("The EPSG code of the file's coordinates. Default 4326."),
  encoding: name.optional().describe('Such as utf-8, utf-16, windows-1252 or iso-8859-2. Default: detected.'),
  delimiter: name.optional().describe('One character, or "tab". Default: detected.'),
  decimal: z.enum(['.', ',']).optional().describe('The decimal sign. Default: detected for each column.'),
  date_format: name.optional().describe('Such as DD/MM/YYYY or MM/DD/YYYY. Default: detected for each column.'),
  sheet: z.union([name, z.int().positive()]).optional().describe("A workbook's sheet, by name or by number from 1."),
  source_layer: name
    .optional()
    .describe('The layer of a GeoPackage, an archive, a KML or a GPX. Default: the one with the expected fields.'),
  missing_values: z.array(name).max(100).optional().describe('Texts that mean NULL, such as NA or -9999.'),
  skip_lines: z
    .array(z.int().positive())
    .max(1000)
    .optional()
    .describe('Line numbers to leave out: a units row, a total.'),
  escape: z
    .enum(['\\', '"'])
    .optional()
    .describe('What stands before a quote inside a quoted cell. Default: another quote.'),
  time_zone: name.optional().describe("Of times without one, such as Europe/Paris or +02:00. Default: the database's."),
  hemisphere_o: z.enum(['west', 'east']).optional().describe('What O means after a longitude.'),
  accept: z
    .array(z.enum(['zero_position', 'rows_in_cell', 'mangled_column']))
    .optional()
    .describe('Doubts that then only warn, and reject no row.'),
  synonyms: z
    .record(name, z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])))
    .optional()
    .describe('Field -> {text in the file: key}. null stands for no value.'),
});

export const importSchema = z.strictObject({
  layer: name.optional().describe('The id of the target layer. Default: the layer clicked. Required at project scope.'),
  target_fields: z
    .array(name)
    .optional()
    .describe("The table's columns to fill. Default: from the module's tables, else those of the layer's form."),
  form: z
    .enum(['enforce', 'warn', 'ignore'])
    .optional()
    .describe("How the layer's QGIS form applies. Default: warn if there are target_fields, else enforce."),
  optional_fields: z.array(name).optional().describe('Target fields that a file may lack.'),
  computed_fields: z
    .record(name, name)
    .optional()
    .describe("Field -> a QGIS expression. The action's inputs are its variables."),
  lookups: z
    .record(
      name,
      z.strictObject({
        table: name.describe('The table of keys and labels.'),
        key: name.describe('Its column that the field stores.'),
        labels: z.array(name).min(1).describe('Its columns that a cell may match.'),
      }),
    )
    .optional()
    .describe('Field -> where its labels are, for a key without a widget or for more columns to match.'),
  geometry_required: z.boolean().optional().describe('false: a row or a file may have no coordinates. Default true.'),
  geometry_source: z
    .enum(['lonlat', 'wkt', 'none'])
    .optional()
    .describe('Where the geometry comes from. Default: whichever the file has, or none for a layer without geometry.'),
  unique_id_field: name.optional().describe('The column that names each row. Default: rows are named by their line.'),
  duplicate_check_fields: z
    .array(name)
    .optional()
    .describe('The fields on which rows count as the same. Default: all target fields and the geometry.'),
  import_type: z.enum(['insert', 'update', 'upsert']).optional().describe('How rows are written. Default insert.'),
  rules: z.array(ruleSchema).optional().describe("Conditions on each row, besides those in the module's table."),
  parent_field: name
    .optional()
    .describe("Feature scope: the field that stores the clicked feature's id. Default: from the project's relation."),
  within_feature: z.boolean().optional().describe('Feature scope: rows must lie within the clicked feature.'),
  on_duplicate: z.enum(['reject', 'skip']).optional().describe('skip leaves duplicates out, and imports the rest.'),
  duplicate_distance: z.number().positive().optional().describe('Metres. A row this near to another is a duplicate.'),
  geometry_tolerance: z
    .number()
    .nonnegative()
    .optional()
    .describe('Metres. A smaller move is no change. Default 0.001.'),
  rebuild_indexes: z
    .boolean()
    .optional()
    .describe('true: a large load may lock the table and rebuild its non-unique indexes.'),
  metadata: z.boolean().optional().describe('false: never add the column import_metadata to the table. Default true.'),
  missing_rows: z
    .union([
      z.enum(['ignore', 'report', 'delete']),
      z.strictObject({ set: z.record(name, z.union([z.string(), z.number(), z.boolean(), z.null()])) }),
    ])
    .optional()
    .describe('For update and upsert: what becomes of stored rows that the file lacks. Default ignore.'),
  max_missing: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('The largest share of the rows that "missing_rows" may delete or set. Default 0.2.'),
  allow_partial: z.boolean().optional().describe('The user may choose to import only the valid rows.'),
  approval_groups: z
    .array(name)
    .min(1)
    .optional()
    .describe('An upload waits until a member of one of these, other than its sender, approves it.'),
  ...fileOptionsSchema.shape,
});

export const actionSchema = z.strictObject({
  name: name.describe('Identifies the action. Your function receives it as action_name.'),
  title: z.string().optional().describe('The text of the button. Default: the name.'),
  description: z.string().optional().describe('Shown under the title.'),
  type: z.enum(['sql', 'validate', 'import']).default('sql').describe('What the action does.'),
  scope: z.enum(['project', 'layer', 'feature']).describe('Where the action is offered.'),
  layers: z.array(name).default([]).describe('The ids of the layers that offer a layer or feature action.'),
  icon: z.string().optional().describe('A Bootstrap 2 name such as icon-leaf, or a media/... path to an SVG.'),
  confirm: z.string().optional().describe('A question to ask first.'),
  geometry: z
    .enum(['point', 'line', 'polygon', 'box', 'circle', 'freehand'])
    .optional()
    .describe('What the user draws first. It is sent as wkt.'),
  options: freeObject.default({}).describe('Passed to the function. Also the defaults of "inputs".'),
  inputs: z.record(name, inputSchema).default({}).describe('The options that a user may set.'),
  style: freeObject.optional().describe('How the result is drawn: an OpenLayers flat style, or an OpenLayers 2 style.'),
  callbacks: z.array(callbackSchema).default([]).describe('What the map does with the result.'),
  function: z
    .string()
    .regex(/^("[^"]+"|[^".()\s]+)(\.("[^"]+"|[^".()\s]+))?(\(json\))?$/, explainedBy('actionFile.functionForm'))
    .optional()
    .describe('A schema.name(json) to call in place of public.lizmap_get_data. On an import it runs after the write.'),
  quotes_parameters: z
    .boolean()
    .optional()
    .describe(
      'By this you promise that your function quotes all that it is given. Any login and any key then reach it.',
    ),
  import: z
    .union([name, importSchema])
    .optional()
    .describe("Import settings, or the name of the action whose settings to share. Default: the module's tables."),
  lizmap_user_groups: names.optional().describe('The groups that may see and run the action.'),
  lizmap_user: names.optional().describe('The logins that may see and run the action.'),
});

export function actionFileJsonSchema(): Record<string, unknown> {
  const oldSyntax = z.record(z.string(), z.array(actionSchema.omit({ scope: true, layers: true })));
  const file = z
    .union([z.array(actionSchema), oldSyntax.describe('The syntax before Lizmap 3.7: feature actions by layer id.')])
    .meta({ title: '.qgs.action', description: 'The actions of a QGIS project, for qgs-actions and Lizmap.' });
  return z.toJSONSchema(file, { io: 'input', target: 'draft-7' });
}
