import { posix } from 'node:path';
import { phrase } from '../../messages/phrase.ts';
import { pastLimit, unreadable } from '../table.ts';
import type { Attributes, XmlHandlers } from '../xml-scan.ts';
import type { Archive } from './archive.ts';
import { type NumberStyle, numberStyle } from './numbers.ts';

export interface Workbook {
  sheets: { name: string; path: string; hidden: boolean }[];
  strings: string[];
  styles: NumberStyle[];
  uses1904: boolean;
  /** Its writer could not calculate, and asks the spreadsheet to. Such writers store 0 as each formula's result. */
  awaitsCalculation: boolean;
}

/** Shared strings are held in memory, so they may be only this part of what a workbook may unpack to. */
const SHARED_STRINGS_SHARE = 1 / 8;
/** A fast path, for a shared string without formats or references. */
const PLAIN_STRING = /[ \t\n]*<si>[ \t\n]*<t(?: xml:space="preserve")?>([^<&]*)<\/t>[ \t\n]*<\/si>/y;

export function isTrue(flag: string | undefined): boolean {
  return flag === '1' || flag === 'true';
}

export function unescapeText(text: string): string {
  return text.replace(/_x(?!0000)([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Gathers the text of `<t>` elements, leaving out the phonetic hints that Japanese Excel adds. */
export class RichText implements XmlHandlers {
  #text = '';
  #inText = false;
  #inHint = false;

  open(name: string): void {
    if (name === 'rPh') this.#inHint = true;
    this.#inText = name === 't' && !this.#inHint;
  }

  text(text: string): void {
    if (this.#inText) this.#text += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.#inHint = false;
    this.#inText = false;
  }

  take(): string {
    const text = unescapeText(this.#text);
    this.#text = '';
    return text;
  }
}

async function elementsOf(archive: Archive, path: string | undefined): Promise<[string, Attributes][]> {
  const elements: [string, Attributes][] = [];
  if (!path || archive.sizeOf(path) === undefined) return elements;
  checkHeldSize(archive, path);
  await archive.read(path, { open: (name, attributes) => void elements.push([name, attributes]) });
  return elements;
}

function checkHeldSize(archive: Archive, path: string): void {
  if ((archive.sizeOf(path) ?? 0) > archive.limits.unpacked_bytes * SHARED_STRINGS_SHARE) {
    throw pastLimit(phrase('workbook.tooMuchText'), archive.limits, 'unpacked_bytes');
  }
}

async function relationsOf(archive: Archive, path: string): Promise<{ id?: string; type: string; path: string }[]> {
  const folder = posix.dirname(path);
  const elements = await elementsOf(archive, posix.join(folder, '_rels', `${posix.basename(path)}.rels`));
  return elements.map(([, { Id, Type = '', Target = '' }]) => ({
    id: Id,
    type: posix.basename(Type),
    path: posix.resolve('/', folder, Target).slice(1),
  }));
}

async function readStrings(archive: Archive, path: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  if (!path || archive.sizeOf(path) === undefined) return strings;
  checkHeldSize(archive, path);
  const rich = new RichText();
  function takePlainString(match: RegExpExecArray): void {
    rich.open('t');
    rich.text(match[1] as string);
    rich.close('t');
    strings.push(rich.take());
  }
  await archive.read(path, {
    shortcut: { parent: 'sst', pattern: PLAIN_STRING, take: takePlainString },
    open: (name) => rich.open(name),
    text: (text) => rich.text(text),
    close: (name) => (name === 'si' ? void strings.push(rich.take()) : rich.close(name)),
  });
  return strings;
}

async function readStyles(archive: Archive, path: string | undefined): Promise<NumberStyle[]> {
  const codes = new Map<string | undefined, string | undefined>();
  const styles: NumberStyle[] = [];
  let section = '';
  for (const [name, { numFmtId, formatCode }] of await elementsOf(archive, path)) {
    if (/^(numFmts|cellStyleXfs|cellXfs|dxfs)$/.test(name)) section = name;
    if (name === 'numFmt' && section === 'numFmts') codes.set(numFmtId, formatCode);
    if (name === 'xf' && section === 'cellXfs') styles.push(numberStyle(Number(numFmtId), codes.get(numFmtId)));
  }
  return styles;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main =
    (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const elements = main.endsWith('.xml') ? await elementsOf(archive, main) : [];
  if (elements[0]?.[0] !== 'workbook') {
    throw unreadable(phrase('workbook.otherArchive'));
  }
  const relations = await relationsOf(archive, main);
  const pathOf = (type: string): string | undefined => relations.find((relation) => relation.type === type)?.path;
  const sheets = elements.flatMap(([element, attributes]) => {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    const part = relations.find((relation) => relation.id === id && relation.type === 'worksheet');
    if (element !== 'sheet' || !part) return [];
    return [{ name: attributes.name ?? '', path: part.path, hidden: /hidden/i.test(attributes.state ?? '') }];
  });
  return {
    sheets,
    strings: await readStrings(archive, pathOf('sharedStrings')),
    styles: await readStyles(archive, pathOf('styles')),
    uses1904: elements.some(([name, { date1904 }]) => name === 'workbookPr' && isTrue(date1904)),
    awaitsCalculation: elements.some(([name, { fullCalcOnLoad }]) => name === 'calcPr' && isTrue(fullCalcOnLoad)),
  };
}
