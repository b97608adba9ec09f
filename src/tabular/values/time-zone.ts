const DAY_MS = 86_400_000;
const MOST_DAYS_KEPT = 100_000;
const OFFSET = /^([+-])(\d\d):?(\d\d)?:?(\d\d)?$/;

/** In milliseconds east of Greenwich, of a text such as `+02`, `-0330` or `+00:09:21`. */
export function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  if (!sign || Number(hours) > 15 || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

export function offsetText(offset: number): string {
  const time = new Date(Math.abs(offset)).toISOString().slice(11, 19);
  return (offset < 0 ? '-' : '+') + time.replace(/:00$/, '');
}

/** The instant at which clocks in Greenwich show this `YYYY-MM-DD HH:MM:SS`. */
export function clockTime(local: string): number {
  return Date.parse(`${local.slice(0, 10)}T${local.slice(11, 19)}Z`);
}

export class TimeZone {
  static readonly UTC = new TimeZone(() => 0);
  /** The offset at an instant. */
  readonly offsetAt: (instant: number) => number;
  /** By day: the offsets shortly before and after it. Asking `Intl` for each cell would be slow. */
  readonly #days = new Map<string, number[]>();

  private constructor(offsetAt: (instant: number) => number) {
    this.offsetAt = offsetAt;
  }

  /** By a name such as Europe/Paris. */
  static named(name: string): TimeZone | undefined {
    if (!/^[a-z]/i.test(name)) return undefined;
    try {
      const format = new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' });
      return new TimeZone((instant) => parseOffset(format.format(instant).replace(/.*GMT/, '').replace('−', '-')) ?? 0);
    } catch {
      return undefined;
    }
  }

  static withOffset(text: string): TimeZone | undefined {
    const offset = parseOffset(text);
    return offset === undefined ? undefined : new TimeZone(() => offset);
  }

  /** The offsets under which clocks show this time: none in the hour that they skip, two in the one that they repeat. */
  offsetsOf(local: string): readonly number[] {
    const around = this.#offsetsAround(local.slice(0, 10));
    if (around.length === 1) return around;
    return around.filter((offset) => this.offsetAt(clockTime(local) - offset) === offset);
  }

  #offsetsAround(day: string): number[] {
    const known = this.#days.get(day);
    if (known) return known;
    const midnight = Date.parse(`${day}T00:00:00Z`);
    const offsets = [...new Set([this.offsetAt(midnight - DAY_MS), this.offsetAt(midnight + 2 * DAY_MS)])];
    if (this.#days.size >= MOST_DAYS_KEPT) this.#days.clear();
    this.#days.set(day, offsets);
    return offsets;
  }
}
