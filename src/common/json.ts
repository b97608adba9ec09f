export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

export function mayHoldLongInteger(text: string): boolean {
  return /[-:,[\s]\d{16}/.test(text);
}

/** Puts the integers that a double cannot hold into quotation marks. */
export function quoteLongIntegers(text: string): string {
  const isKept = (token: string): boolean => token[0] === '"' || Number.isSafeInteger(Number(token));
  return text.replace(STRING_OR_LONG_INTEGER, (token) => (isKept(token) ? token : `"${token}"`));
}

/** Integers that a double cannot hold are read as text, not rounded. */
export function parseJsonExactly(text: string): unknown {
  return JSON.parse(mayHoldLongInteger(text) ? quoteLongIntegers(text) : text);
}

/** An id as JSON shows it: a number when it is a safe integer, else text. */
export function jsonId(id: string): string | number {
  return Number.isSafeInteger(Number(id)) && String(Number(id)) === id ? Number(id) : id;
}

export function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);
}
