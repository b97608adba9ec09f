import type { Language, Reader } from '../messages/language.ts';
import type { Wording } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const CLEAR_LINE_END = '\x1b[K';

type ShowProgress = (percent: number, message: Wording) => void;

/** Users' text must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '�');
}

/** What a command prints, in the language of `--lang`. */
export class Terminal {
  readonly reader: Reader;

  constructor({ lang = 'en' }: { lang?: Language }) {
    this.reader = { language: lang };
  }

  render(wording: Wording): string {
    return render(wording, this.reader);
  }

  print(...lines: Wording[]): void {
    for (const line of lines) process.stdout.write(`${printable(this.render(line))}\n`);
  }

  printError(line: Wording): void {
    process.stderr.write(`${printable(this.render(line))}\n`);
  }

  printJson(value: unknown): void {
    process.stdout.write(`${JSON.stringify(value)}\n`);
  }

  printTable(rows: Wording[][]): void {
    const texts = rows.map((row) => row.map((cell) => this.render(cell).replace(/\s/g, ' ')));
    const widths: number[] = [];
    for (const row of texts) {
      for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
    }
    for (const row of texts) {
      const padded = row.map((cell, at) => cell.padEnd(widths[at] as number));
      this.print(padded.join('  ').trimEnd());
    }
  }

  /** Shows a bar on a terminal while the work runs, and nothing elsewhere. */
  async withProgressBar<T>(start: Wording, work: (progress: ShowProgress) => Promise<T>): Promise<T> {
    const { stderr } = process;
    const began = Date.now();
    let latest = { percent: 0, message: start };
    const draw = (): void => {
      const bar = '█'.repeat(Math.round((latest.percent / 100) * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      const seconds = Math.round((Date.now() - began) / 1000);
      const line = `${bar} ${Math.round(latest.percent)}% ${seconds} s  ${printable(this.render(latest.message))}`;
      stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}${CLEAR_LINE_END}`);
    };
    const timer = stderr.isTTY ? setInterval(draw, REDRAW_MS) : undefined;
    try {
      return await work((percent, message) => {
        latest = { percent: Math.min(percent, 100), message };
      });
    } finally {
      clearInterval(timer);
      if (timer) stderr.write(`\r${CLEAR_LINE_END}`);
    }
  }
}
