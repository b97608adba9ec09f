import type { FileOptions } from '../../projects/action.ts';
import type { Row, Table } from '../table.ts';
import type { CompoundSyntax } from './compounds.ts';
import { type DateConvention, dateEvidence, dateOrderOf, mixedOrders } from './dates.ts';
import { decimalEvidence, mixedSigns, type NumberConvention, readNumber } from './numbers.ts';
import { type CellProblem, type CellReader, type Reading, UNSETTLED } from './problem.ts';

export type Convention = Pick<FileOptions, 'decimal' | 'date_format'>;

const POINT: NumberConvention = { declared: '.' };
const DATE_FORMATS = { dmy: 'DD/MM/YYYY', mdy: 'MM/DD/YYYY' };

/** Gathers the first line that proves each of two rival ways of writing. */
class Evidence<Way extends string> {
  readonly lines = new Map<Way, number>();
  readonly #index: number;
  readonly #proofOf: (cell: string) => Way | undefined;

  constructor(index: number, proofOf: (cell: string) => Way | undefined) {
    this.#index = index;
    this.#proofOf = proofOf;
  }

  add(rows: Row[]): void {
    for (const { line, cells, numeric, problem } of rows) {
      const cell = cells[this.#index];
      const way = cell && !problem && !numeric?.[this.#index] && this.lines.size < 2 && this.#proofOf(cell);
      if (way && !this.lines.has(way)) this.lines.set(way, line);
    }
  }

  verdict(conflict: (lines: Map<Way, number>) => CellProblem): Way | 'none' | CellProblem {
    return this.lines.size > 1 ? conflict(this.lines) : ([...this.lines.keys()][0] ?? 'none');
  }
}

/** How each column of a file writes its numbers and dates. */
export class Conventions {
  readonly #file: Table;
  readonly #declared: Convention;
  readonly #numbers = new Map<number, NumberConvention>();
  readonly #dates = new Map<number, DateConvention>();
  readonly #decimalCommas = new Set<number>();
  readonly #texts = new Set<number>();
  readonly #compounds = new Map<number, CompoundSyntax>();
  readonly #spellers = new Map<number, (cell: string, isNumeric?: boolean) => string>();

  constructor(file: Table, declared: Convention) {
    this.#file = file;
    this.#declared = declared;
    if (declared.date_format) dateOrderOf(declared.date_format);
  }

  /** By header, what the columns that have been read do otherwise than with decimal points and ISO dates. */
  get found(): Record<string, Convention> {
    const decimals = [...this.#decimalCommas].map((index): [number, Convention] => [index, { decimal: ',' }]);
    const dates = [...this.#dates].flatMap(([index, { declared, shown }]): [number, Convention][] => {
      const order = declared ?? shown;
      return order === 'dmy' || order === 'mdy' ? [[index, { date_format: DATE_FORMATS[order] }]] : [];
    });
    return Object.fromEntries([...decimals, ...dates].map(([index, found]) => [this.#file.headers[index], found]));
  }

  holdsText(index: number): void {
    this.#texts.add(index);
  }

  /** The numbers or dates of this column are the members of its cells. */
  holdsCompounds(index: number, syntax: CompoundSyntax): void {
    this.#compounds.set(index, syntax);
  }

  numberReader(index: number, read: (cell: string, convention: NumberConvention) => Reading): CellReader {
    const convention = this.#numberConvention(index);
    const reader: CellReader = (cell, isNumeric) => {
      const reading = read(cell, isNumeric ? POINT : convention);
      if (reading !== cell && typeof reading === 'string' && !this.#decimalCommas.has(index)) {
        const sign = /[.,]/.test(cell) && (decimalEvidence(cell) ?? convention.declared ?? convention.shown);
        if (sign === ',') this.#decimalCommas.add(index);
      }
      return reading;
    };
    this.#spellers.set(index, (cell, isNumeric) => {
      const text = isNumeric && convention.declared === ',' ? cell.replace('.', ',') : cell;
      const value = reader(cell, isNumeric);
      if (typeof value !== 'string' || readNumber(text, {}) !== UNSETTLED) return text;
      // No group of thousands has four digits.
      return value.includes('.') ? `${text}0` : value;
    });
    return reader;
  }

  /** Degrees need no convention, but their column may show the file's. */
  degreesReader(index: number, read: CellReader): CellReader {
    this.#numberConvention(index);
    return (cell) => {
      const reading = read(cell);
      if (reading !== cell && typeof reading === 'string' && /\d,\d|^-?,\d/.test(cell)) this.#decimalCommas.add(index);
      return reading;
    };
  }

  dateReader(index: number, read: (cell: string, convention: DateConvention) => Reading): CellReader {
    const format = this.#declared.date_format;
    const convention = this.#dates.get(index) ?? { declared: format ? dateOrderOf(format) : undefined };
    this.#dates.set(index, convention);
    this.#spellers.set(index, (cell) => {
      const value = read(cell, convention);
      return typeof value === 'string' && read(cell, { shown: 'none' }) !== value ? value : cell;
    });
    return (cell) => read(cell, convention);
  }

  /** The row, spelt so that it means the same without the other rows of its file. */
  selfEvident(row: Row): Row {
    if (row.problem) return row;
    const cells = row.cells.map((cell, at) => {
      const shown = this.#texts.has(at) ? row.shown?.[at] : undefined;
      return cell && (shown ?? this.#spelt(at, cell, row.numeric?.[at]));
    });
    return { ...row, cells };
  }

  /** Reads the whole file once, for the cells that show how each column writes its numbers and dates. */
  async survey(): Promise<void> {
    const numbers = [...this.#numbers].map(([at, convention]) => ({
      convention,
      evidence: new Evidence(at, this.#proofIn(at, decimalEvidence)),
    }));
    const dates = [...this.#dates].map(([at, convention]) => ({
      convention,
      evidence: new Evidence(at, this.#proofIn(at, dateEvidence)),
    }));
    for await (const batch of this.#file.rows()) for (const { evidence } of [...numbers, ...dates]) evidence.add(batch);

    const signs = new Set(numbers.flatMap(({ evidence }) => [...evidence.lines.keys()]));
    // Semicolons usually mean that the comma is the decimal sign, and so that a point may separate thousands.
    const pointByDefault = !signs.has(',') && (signs.has('.') || this.#file.detected?.delimiter !== ';');
    // An export separates no thousands, so there `1,234` is a little more than one.
    const commaByDefault = this.#file.versionIndex !== undefined && !pointByDefault && !signs.has('.');
    for (const { convention, evidence } of numbers) {
      const shown = evidence.verdict(mixedSigns);
      Object.assign(convention, { shown: shown === 'none' && commaByDefault ? ',' : shown, pointByDefault });
    }
    for (const { convention, evidence } of dates) convention.shown = evidence.verdict(mixedOrders);
  }

  #spelt(index: number, cell: string, isNumeric?: boolean): string {
    const spell = this.#spellers.get(index);
    const syntax = this.#compounds.get(index);
    if (!spell) return cell;
    if (!syntax) return spell(cell, isNumeric);
    const compound = syntax.parse(cell);
    return compound?.write(compound.members.map((member) => spell(member.text, isNumeric || member.isNumeric))) ?? cell;
  }

  #proofIn<Way>(index: number, proofOf: (text: string) => Way | undefined): (cell: string) => Way | undefined {
    const syntax = this.#compounds.get(index);
    if (!syntax) return proofOf;
    return (cell) => {
      const members = syntax.parse(cell)?.members ?? [];
      return members.map(({ text, isNumeric }) => (isNumeric ? undefined : proofOf(text))).find(Boolean);
    };
  }

  #numberConvention(index: number): NumberConvention {
    const convention = this.#numbers.get(index) ?? { declared: this.#declared.decimal };
    this.#numbers.set(index, convention);
    return convention;
  }
}
