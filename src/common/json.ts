export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

export function mayHoldLongInteger(text: string): boolean {
  return /[-:,[\s]\d{16}/.test(text);
}

/** Integers that a double cannot hold are read as text, not rounded. */
export function parseJsonExactly(text: string): unknown {
  if (!mayHoldLongInteger(text)) return JSON.parse(text);
  const isKept = (token: string): boolean => token[0] === '"' || Number.isSafeInteger(Number(token));
  return JSON.parse(text.replace(STRING_OR_LONG_INTEGER, (token) => (isKept(token) ? token : `"${token}"`)));
}

/** An id as JSON shows it: a number when it is a safe integer, else text. */
export function jsonId(id: string): string | number {
  return Number.isSafeInteger(Number(id)) && String(Number(id)) === id ? Number(id) : id;
}

export function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);
}
