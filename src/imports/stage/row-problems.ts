import type { CopyWriter } from '../../database/copy-writer.ts';
import type { Wording } from '../../messages/phrase.ts';
import { encodeNote } from '../check/notes.ts';

/** What is wrong with the row that is being read. One object serves every row, since most have nothing. */
export class RowProblems {
  /** The staged columns that `write` fills. */
  static readonly COLUMNS = ['_unreadable', '_problems', '_notes'];

  #kindIds: number[] = [];
  #notes: (Wording | undefined)[] = [];
  #unreadableSlotIds: number[] = [];
  /** The file's columns whose cell has broken an editor's format rule. */
  #blamedIndexes: number[] = [];

  get isEmpty(): boolean {
    return this.#kindIds.length === 0;
  }

  clear(): void {
    if (this.isEmpty && this.#unreadableSlotIds.length === 0) return;
    this.#kindIds = [];
    this.#notes = [];
    this.#unreadableSlotIds = [];
    this.#blamedIndexes = [];
  }

  add(kindId: number, note?: Wording): void {
    if (this.#kindIds.includes(kindId)) return;
    this.#kindIds.push(kindId);
    this.#notes.push(note);
  }

  addUnreadable(slotId: number): void {
    this.#unreadableSlotIds.push(slotId);
  }

  blame(index: number): void {
    this.#blamedIndexes.push(index);
  }

  isAnyBlamed(indexes: readonly number[]): boolean {
    return this.#blamedIndexes.some((index) => indexes.includes(index));
  }

  write(records: CopyWriter): void {
    if (this.isEmpty) {
      records.cell(null);
      records.cell(null);
      records.cell(null);
      return;
    }
    // JSON quotes an ASCII text just as an array of PostgreSQL does.
    const quotedNote = (note: Wording | undefined): string => (note ? JSON.stringify(encodeNote(note)) : 'NULL');
    records.cell(`{${this.#unreadableSlotIds.join()}}`);
    records.cell(`{${this.#kindIds.join()}}`);
    records.cell(this.#notes.some(Boolean) ? `{${this.#notes.map(quotedNote).join()}}` : null);
  }
}
