import { quotedList, setting } from '../../common/citing.ts';
import { nearest } from '../../common/nearest.ts';
import { excerpt } from '../../common/text.ts';
import { phrase, sentences, type Wording } from '../../messages/phrase.ts';
import type { FileOptions } from '../../projects/action.ts';
import { headerKey } from '../../tabular/headers.ts';
import { headerOfName, namesFromFile } from '../settings/columns.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import { isCoordinateName, usualCoordinateHeaders } from './coordinate-names.ts';

const MOST_HEADERS_LISTED = 30;

export interface HeaderProblem<Text = Wording> {
  code: 'missing_column' | 'repeated_column';
  name: string;
  label: Text;
  /** The nearest header. */
  suggestion?: string;
}

/** The headers that `columns` gives to a name. */
export function mappedHeaders(columns: FileOptions['columns'], name: string): string[] {
  return columns && Object.hasOwn(columns, name) ? [columns[name] as string | string[]].flat() : [];
}

/** The header that a template gives to a name. */
export function preferredHeader(settings: ResolvedSettings, name: string): string {
  return mappedHeaders(settings.columns, name)[0] ?? headerOfName(settings, name);
}

/** Finds the header under which a name stands in a file. It holds no state besides what it is given. */
export class Headers {
  readonly #headers: readonly string[];
  readonly #keys: readonly string[];
  readonly #settings: ResolvedSettings;
  readonly #requested: FileOptions;
  readonly #fieldNames: readonly string[];
  /** Names whose column the file's format fixes, such as a feature's own geometry. */
  readonly #fixed: ReadonlyMap<string, number>;

  constructor(
    headers: readonly string[],
    settings: ResolvedSettings,
    requested: FileOptions,
    fixed: ReadonlyMap<string, number>,
  ) {
    this.#headers = headers;
    this.#keys = headers.map(headerKey);
    this.#settings = settings;
    this.#requested = requested;
    this.#fieldNames = namesFromFile(settings);
    this.#fixed = fixed;
  }

  has(name: string): boolean {
    return this.#candidates(name).length > 0;
  }

  indexOf(name: string): number | undefined {
    return this.#candidates(name)[0];
  }

  /** Name -> header, of those names that the file has. */
  mapping(names: readonly string[]): Record<string, string> {
    const found = names.filter((name) => this.has(name));
    return Object.fromEntries(found.map((name) => [name, this.#headers[this.indexOf(name) as number] as string]));
  }

  /** Which of these names have no header, or more than one. */
  problemsWith(names: readonly string[]): HeaderProblem[] {
    const problems: HeaderProblem[] = [];
    for (const name of new Set(names)) {
      const indexes = this.#candidates(name);
      if (indexes.length > 1) problems.push(this.#repeated(name, indexes));
      if (indexes.length > 0) continue;
      // The wrong file lacks every column, and its headers need listing only once.
      const areListed = problems.some(({ code, suggestion }) => code === 'missing_column' && !suggestion);
      problems.push(this.#missing(name, areListed));
    }
    return problems;
  }

  #mapped(name: string): string[] {
    const requested = mappedHeaders(this.#requested.columns, name);
    return requested.length > 0 ? requested : mappedHeaders(this.#settings.columns, name);
  }

  #usual(name: string): string[] {
    if (mappedHeaders(this.#requested.columns, name).length > 0) return [];
    if (!isCoordinateName(name)) return [name, headerOfName(this.#settings, name)];
    return usualCoordinateHeaders(name, this.#requested.source_srid ?? this.#settings.source_srid ?? 4326);
  }

  /** The columns whose header is this one, whatever its case, accents and punctuation. */
  #alike(header: string): number[] {
    const key = headerKey(header);
    return [...this.#keys.keys()].filter((at) => this.#keys[at] === key && this.#headers[at]);
  }

  /** A header that is mapped to another field, or is spelt exactly as one, is that field's. */
  #belongsToAnother(name: string, at: number): boolean {
    const header = this.#headers[at] as string;
    const others = isCoordinateName(name) ? [] : this.#fieldNames.filter((other) => other !== name);
    return others.some((other) => other === header || this.#mapped(other).includes(header));
  }

  #candidates(name: string): number[] {
    const fixed = this.#fixed.get(name);
    if (fixed !== undefined) return [fixed];
    for (const header of this.#mapped(name)) {
      const alike = this.#alike(header);
      const exact = alike.filter((at) => this.#headers[at] === header);
      if (alike.length > 0) return exact.length > 0 ? exact : alike;
    }
    for (const header of this.#usual(name)) {
      const found = this.#alike(header).filter((at) => !this.#belongsToAnother(name, at));
      if (found.length > 0) return found;
    }
    return [];
  }

  #repeated(name: string, indexes: number[]): HeaderProblem {
    const header = excerpt(this.#headers[indexes[0] as number] as string);
    const places = indexes.map((at) => String(at + 1));
    return { code: 'repeated_column', name, label: phrase('imports.repeatedHeader', { header, places }) };
  }

  #missing(name: string, areHeadersListed: boolean): HeaderProblem {
    const wanted = this.#mapped(name)[0] ?? headerOfName(this.#settings, name);
    const taken = new Set(this.#fieldNames.flatMap((other) => this.#candidates(other)));
    const free = this.#headers.filter((header, at) => header && !taken.has(at));
    const suggestion = nearest(wanted, free) ?? (this.#mapped(name).length > 0 ? undefined : nearest(name, free));
    const missing = phrase('imports.missingColumn', { column: excerpt(wanted) });
    if (!suggestion && areHeadersListed) return { code: 'missing_column', name, label: missing };
    const hint = suggestion
      ? phrase('common.didYouMean', { candidate: excerpt(suggestion) })
      : phrase('imports.fileHasHeaders', { headers: quotedList(this.#headers.slice(0, MOST_HEADERS_LISTED)) });
    const advice = phrase('imports.renameOrMap', { setting: setting('columns') });
    return { code: 'missing_column', name, label: sentences(missing, hint, advice), suggestion };
  }
}
