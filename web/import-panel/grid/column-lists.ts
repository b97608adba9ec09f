import type { DraftColumn } from '../../api/draft-api.ts';
import type { ChoiceList } from '../../api/import-api.ts';
import type { GridColumn } from './row-source.ts';

/** A longer list is searched while the user types. */
const LONGEST_LIST = 500;
const MOST_FOUND = 20;

/** The values that the form allows, for each field that has a list. Each list is asked for once. */
export class ColumnLists {
  readonly #ask: (field: string, query: { search?: string; limit: number }) => Promise<ChoiceList>;
  readonly #onLoaded: () => void;
  readonly #lists = new Map<string, ChoiceList | undefined>();

  constructor(
    ask: (field: string, query: { search?: string; limit: number }) => Promise<ChoiceList>,
    onLoaded: () => void,
  ) {
    this.#ask = ask;
    this.#onLoaded = onLoaded;
  }

  /** With the lists that have come so far. */
  describe(columns: DraftColumn[]): GridColumn[] {
    return columns.map((column) => {
      const { field, has_list } = column;
      if (!field || !has_list) return column;
      if (!this.#lists.has(field)) void this.#load(field);
      const list = this.#lists.get(field);
      const search = (text: string): Promise<ChoiceList> => this.#ask(field, { search: text, limit: MOST_FOUND });
      return { ...column, choices: list?.complete ? list.choices : undefined, search };
    });
  }

  /** Without its list, a cell is typed like any other. */
  async #load(field: string): Promise<void> {
    this.#lists.set(field, undefined);
    this.#lists.set(field, await this.#ask(field, { limit: LONGEST_LIST }).catch(() => undefined));
    this.#onLoaded();
  }
}
