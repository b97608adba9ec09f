import { setting } from '../../common/citing.ts';
import { Failure } from '../../common/failure.ts';
import type { Transaction } from '../../database/database.ts';
import { type Repertoire, repertoireOf } from '../../database/repertoire.ts';
import type { LayerData, RowLimit } from '../../layers/layer-data.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn } from '../check/checks.ts';
import type { RowTest } from '../check/row-tests.ts';
import { lookalikeWarnings, settingsForFile } from '../form/absent-fields.ts';
import { checkBoxTranslation } from '../form/check-box.ts';
import { mayBeFilled } from '../form/fills.ts';
import type { OpenedFile } from '../open/open-file.ts';
import { notNullColumn } from '../rules/condition-text.ts';
import { type FormatRule, sortRules } from '../rules/format-rules.ts';
import { ruleTests } from '../rules/rule-tests.ts';
import { columnsFromFile } from '../settings/columns.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import { cellTypeOf, isText } from './cell-types.ts';
import { type GeometryPlan, planGeometry, sourceSridOf } from './geometry-plan.ts';
import { SlotList } from './slot-list.ts';
import type { Slot } from './slots.ts';
import type { Tie } from './tie.ts';

/** Where the rows go, and under which settings. */
export interface Destination extends Tie {
  readonly target: LayerData;
  readonly settings: ResolvedSettings;
  /** The rows that the user may change. */
  readonly editable?: RowLimit;
  /** The rows that the user may see. */
  readonly visible?: RowLimit;
  /** How deep a geometry may nest. */
  readonly nesting: number;
}

/** What is read from which column of the file, and which rules it must pass. */
export interface Plan extends Destination, OpenedFile {
  readonly repertoire: Repertoire;
  readonly slots: readonly Slot[];
  /** The slot that holds each name's value. */
  readonly slotsByName: ReadonlyMap<string, Slot>;
  readonly idSlot?: Slot;
  /** For an export: its `row_version`, and the action's settings whichever columns the file has kept. */
  readonly versions?: { readonly slot: Slot; readonly settings: ResolvedSettings };
  /** The slots of the columns on which rows meet. */
  readonly matchSlots: readonly Slot[];
  readonly geometry?: GeometryPlan;
  /** The rules that the database has to evaluate. Plain format rules are settled while reading. */
  readonly ruleTests: readonly RowTest[];
}

function addColumn(
  slots: SlotList,
  { settings, target }: Pick<Destination, 'settings' | 'target'>,
  column: Column,
  formats: FormatRule[],
): void {
  const format = isText(column) ? formats.find(({ name }) => name === column.name) : undefined;
  const isRuled = settings.rules.some(
    (rule) => rule.severity === 'error' && notNullColumn(rule.condition) === column.name,
  );
  // A trigger may fill the column, so there the table has the last word.
  const isRequired = column.notNull && !isRuled && !target.table.hasTriggers && !mayBeFilled(settings, column);
  const field = settings.described.find((candidate) => candidate.column === column);
  const label = phrase('checks.notNull', { header: slots.headerOf(column.name) });
  slots.add(column.name, format?.cellType ?? cellTypeOf(column), {
    column,
    translate: field && checkBoxTranslation(field),
    rule: format?.check,
    required: isRequired ? builtIn('not_null', 'not_null', label) : undefined,
  });
}

function addFormat(slots: SlotList, { name, cellType, check }: FormatRule): void {
  const main = slots.byName.get(name);
  if (main?.rule !== check) slots.add(name, cellType, { rule: check, shownBy: main });
}

async function checkSourceSrid(transaction: Transaction, srid: number): Promise<void> {
  if (srid === 4326) return;
  const { rowCount } = await transaction.query('SELECT FROM spatial_ref_sys WHERE srid = $1', [srid]);
  if (rowCount > 0) return;
  throw new Failure('invalid_request', phrase('imports.unknownSourceSrid', { srid, setting: setting('source_srid') }));
}

/** Compiles the rules before a row is read. `alsoRead` names further columns to stage. */
export async function planImport(
  transaction: Transaction,
  destination: Destination,
  opened: OpenedFile,
  alsoRead: readonly string[] = [],
): Promise<Plan> {
  const settings = settingsForFile(destination.settings, opened);
  const { target, parent, editable, visible, nesting } = destination;
  const geometry = planGeometry(settings, opened);
  if (geometry) await checkSourceSrid(transaction, geometry.srid);

  const slots = new SlotList(opened, sourceSridOf(settings, opened), settings.unique_id_field);
  const { formatRules, sqlRules } = sortRules(settings.rules, opened.headers);
  for (const column of columnsFromFile(settings)) addColumn(slots, { settings, target }, column, formatRules);
  for (const format of formatRules) addFormat(slots, format);
  for (const name of [...alsoRead, ...settings.expressions.extraNames]) slots.named(name);
  const idSlot = settings.unique_id_field ? slots.named(settings.unique_id_field) : undefined;
  const versionHeader = opened.file.headers[opened.file.versionIndex ?? -1];
  const versions = versionHeader ? { slot: slots.named(versionHeader), settings: destination.settings } : undefined;
  const tests = await ruleTests(transaction, { settings, parent, opened, geometry, slots }, sqlRules);

  // Rules may use further columns, whose headers may be repeated.
  const names = [...Object.keys(opened.columns), ...slots.byName.keys()];
  const columns = opened.headers.mapping(names);
  const leftOut = settings.expressions.leftOut.map(({ kind, message }) => ({
    code: `${kind}_not_compiled`,
    reason: message,
  }));
  return Object.freeze({
    ...opened,
    columns,
    warnings: [...opened.warnings, ...lookalikeWarnings({ ...opened, columns }, settings.described), ...leftOut],
    headerProblems: opened.headers.problemsWith(names),
    target,
    settings,
    parent,
    editable,
    visible,
    repertoire: await repertoireOf(transaction),
    nesting,
    slots: Object.freeze([...slots.all]),
    slotsByName: new Map(slots.byName),
    idSlot,
    versions,
    matchSlots: Object.freeze(settings.matchColumns.flatMap(({ name }) => slots.byName.get(name) ?? [])),
    geometry,
    ruleTests: Object.freeze(tests),
  });
}
