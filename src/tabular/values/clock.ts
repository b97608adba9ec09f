// What the zone of a time, stated or not, means for a column that keeps zones and for one that does not.

import { setting } from '../../common/citing.ts';
import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import { unreadable } from '../table.ts';
import type { CellProblem, Reading } from './problem.ts';
import { clockTime, offsetText, parseOffset, TimeZone } from './time-zone.ts';

const TIME_ZONE = setting('time_zone');
const SKIPPED_HOUR: CellProblem = {
  code: 'invalid_time',
  reason: phrase('values.skippedHour', { setting: TIME_ZONE }),
};
const OTHER_ZONE: CellProblem = { code: 'invalid_time', reason: phrase('values.otherZone', { setting: TIME_ZONE }) };
const HAS_ZONE: CellProblem = { code: 'invalid_time', reason: phrase('values.hasZone') };
const REPEATED_HOUR: CellProblem = {
  code: 'repeated_hour',
  reason: phrase('values.repeatedHour', { setting: TIME_ZONE }),
};
const ZONE_DROPPED: CellProblem = { code: 'zone_dropped', reason: phrase('values.zoneDropped') };

/** Of `YYYY-MM-DD HH:MM:SS`, and of `HH:MM:SS`. */
const MOMENT_LENGTH = 19;
const TIME_LENGTH = 8;
const STATED_ZONE = /:\d\d([.,]\d+)? ?([ap]m ?)?(z|utc|[+-]\d\d:?(\d\d)?)$/i;

/** Where the offset starts in a value that we wrote, or -1. */
function offsetStart(value: string, plainLength: number): number {
  if (value.length === plainLength) return -1;
  return Math.max(value.indexOf('+', plainLength), value.indexOf('-', plainLength));
}

/** Its methods take the values that `readTime` and `readTimestamp` give. */
export class Clock {
  readonly #zone: TimeZone;
  /** The setting names the zone. Otherwise it is the database's, which then applies it itself. */
  readonly #isDeclared: boolean;

  constructor(declared: string | undefined, databaseZone = 'UTC') {
    this.#isDeclared = declared !== undefined;
    if (declared === undefined) {
      this.#zone = TimeZone.named(databaseZone) ?? TimeZone.UTC;
      return;
    }
    const zone = TimeZone.named(declared) ?? TimeZone.withOffset(declared);
    if (!zone) throw unreadable(phrase('files.badTimeZone', { name: excerpt(declared), setting: TIME_ZONE }));
    this.#zone = zone;
  }

  /** For `timestamptz`. Of a repeated hour the second is taken, as PostgreSQL does. */
  instant(moment: string): Reading {
    if (offsetStart(moment, MOMENT_LENGTH) >= 0) return moment;
    const offset = this.#zone.offsetsOf(moment).at(-1);
    if (offset === undefined) return SKIPPED_HOUR;
    return this.#isDeclared ? moment + offsetText(offset) : moment;
  }

  /** For `timestamp`. A time of another zone is converted only when the setting says to which. */
  localMoment(moment: string): Reading {
    const at = offsetStart(moment, MOMENT_LENGTH);
    if (at < 0) return moment;
    const stated = parseOffset(moment.slice(at)) as number;
    const instant = clockTime(moment) - stated;
    const own = this.#zone.offsetAt(instant);
    if (own === stated) return moment.slice(0, at);
    const iso = new Date(instant + own).toISOString();
    if (!this.#isDeclared || !/^(?!0000)\d{4}-/.test(iso)) return OTHER_ZONE;
    return `${iso.slice(0, 10)} ${iso.slice(11, MOMENT_LENGTH)}${moment.slice(MOMENT_LENGTH, at)}`;
  }

  /** For `timetz`. A time without a day gets today's offset, as in PostgreSQL. */
  zonedTime(time: string): Reading {
    if (!this.#isDeclared || offsetStart(time, TIME_LENGTH) >= 0) return time;
    return time + offsetText(this.#zone.offsetAt(Date.now()));
  }

  /** For `time`. Without a day it cannot be converted, so its offset has to be the zone's all year. */
  localTime(time: string): Reading {
    const at = offsetStart(time, TIME_LENGTH);
    if (at < 0) return time;
    const year = new Date().getUTCFullYear();
    const offsets = [`${year}-01-15`, `${year}-07-15`].flatMap((day) => this.#zone.offsetsOf(`${day} 12:00:00`));
    return offsets.every((offset) => offset === parseOffset(time.slice(at))) ? time.slice(0, at) : HAS_ZONE;
  }

  instantWarning(cell: string, value: string): CellProblem | undefined {
    return this.#zone.offsetsOf(value).length > 1 && !STATED_ZONE.test(cell) ? REPEATED_HOUR : undefined;
  }

  /** A date may be written as midnight in some zone. In ours, that may be the day before. */
  dateWarning(cell: string, date: string): CellProblem | undefined {
    const stated = cell.length > date.length && STATED_ZONE.exec(cell)?.[3];
    if (!stated) return undefined;
    return this.#zone.offsetsOf(`${date} 00:00:00`).includes(parseOffset(stated) ?? 0) ? undefined : ZONE_DROPPED;
  }
}
