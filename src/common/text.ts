/** A user's value as it is cited in a message or a report. */
export function excerpt(value: string, length = 200): string {
  return value.length > length ? `${value.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : value;
}

export function commaList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

export function isUuid(text: string): boolean {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
}

/** A regular expression that matches just this text. */
export function escapeForPattern(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
