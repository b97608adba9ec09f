import { isGeographic } from '../../common/crs.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn } from '../check/checks.ts';
import type { OpenedFile } from '../open/open-file.ts';
import { type CellType, TEXT } from './cell-types.ts';
import type { Slot } from './slots.ts';

type SlotOptions = Pick<Slot, 'column' | 'translate' | 'rule' | 'required' | 'shownBy'>;

/** Gathers the slots while a plan is made. The plan keeps frozen copies of its lists. */
export class SlotList {
  readonly all: Slot[] = [];
  /** The first slot of each name, which holds its value. */
  readonly byName = new Map<string, Slot>();
  readonly #opened: OpenedFile;
  readonly #idName: string | undefined;
  readonly #isInDegrees: boolean;

  constructor(opened: OpenedFile, sourceSrid: number, idName: string | undefined) {
    this.#opened = opened;
    this.#idName = idName;
    this.#isInDegrees = isGeographic(sourceSrid);
  }

  /** The header of a name that the file has. */
  headerOf(name: string): string {
    return this.#opened.file.headers[this.#opened.headers.indexOf(name) as number] as string;
  }

  /** One more reading of a name that the file has. */
  add(name: string, cellType: CellType, options: SlotOptions = {}): Slot {
    const index = this.#opened.headers.indexOf(name) as number;
    const header = this.headerOf(name);
    const isFirst = !this.byName.has(name);
    const isId = isFirst && name === this.#idName;
    const slot: Slot = Object.freeze({
      ...options,
      id: this.all.length + 1,
      index,
      header,
      cellType: this.#asDegrees(index, cellType),
      required: isId ? builtIn('not_null', 'missing_id', phrase('checks.missingId', { header })) : options.required,
    });
    this.all.push(slot);
    if (isFirst) this.byName.set(name, slot);
    return slot;
  }

  /** A name is read as text unless something has said more. */
  named(name: string): Slot {
    return this.byName.get(name) ?? this.add(name, TEXT);
  }

  /** A number field that is also a coordinate takes every spelling of degrees, as the geometry does. */
  #asDegrees(index: number, cellType: CellType): CellType {
    const input = this.#opened.geometryInput;
    if (cellType.type !== 'number' || input?.kind !== 'lonlat' || !this.#isInDegrees) return cellType;
    if (index === input.longitude) return { ...cellType, type: 'longitude' };
    return index === input.latitude ? { ...cellType, type: 'latitude' } : cellType;
  }
}
