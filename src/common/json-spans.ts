// Finds the parts of a JSON text without building its values. Parsed, coordinates take many times their text's size.

const code = (character: string): number => character.charCodeAt(0);
const QUOTE = code('"');
const BACKSLASH = code('\\');
const COMMA = code(',');
const COLON = code(':');
const SPACE = code(' ');
const OPEN_OBJECT = code('{');
const CLOSE_OBJECT = code('}');
const OPEN_ARRAY = code('[');
const CLOSE_ARRAY = code(']');

/** The place of the quotation mark that closes the string which opens at `start`. */
function endOfString(json: Buffer, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== QUOTE) at += json[at] === BACKSLASH ? 2 : 1;
  return at;
}

export function trimmed(json: Buffer): Buffer {
  let start = 0;
  let end = json.length;
  while (start < end && (json[start] as number) <= SPACE) start++;
  while (start < end && (json[end - 1] as number) <= SPACE) end--;
  return json.subarray(start, end);
}

export const isObjectText = (json: Buffer): boolean => json[0] === OPEN_OBJECT;
export const isArrayText = (json: Buffer): boolean => json[0] === OPEN_ARRAY;
export const isStringText = (json: Buffer): boolean => json[0] === QUOTE;

/** The place of the comma, colon or bracket that ends the value or key at `start`. */
function endOfItem(json: Buffer, start: number): number {
  let depth = 0;
  for (let at = start; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) at = endOfString(json, at);
    else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) depth++;
    else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) depth--;
    if (depth < 0 || (depth === 0 && (byte === COMMA || byte === COLON))) return at;
  }
  return json.length;
}

/** Of a valid, trimmed text: an array's items, or an object's keys and values in turn. They share its memory. */
export function* itemsOf(json: Buffer): Generator<Buffer, undefined> {
  let start = 1;
  while (start < json.length) {
    const end = endOfItem(json, start);
    const item = trimmed(json.subarray(start, end));
    if (item.length > 0) yield item;
    start = end + 1;
  }
}

/** Empty for anything but an object. */
export function membersOf(json: Buffer | undefined): Map<string, Buffer> {
  const members = new Map<string, Buffer>();
  if (!json || !isObjectText(json)) return members;
  const items = itemsOf(json);
  for (const key of items) members.set(JSON.parse(key.toString()), items.next().value as Buffer);
  return members;
}

/** The number of its objects and arrays. The text need not be valid. */
export function countContainers(json: Buffer): number {
  let count = 0;
  for (let at = 0; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) at = endOfString(json, at);
    else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) count++;
  }
  return count;
}
