import type { Progress } from '../imports/check-rows.ts';

/** Users' text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '�');
}

export function print(...lines: string[]): void {
  for (const line of lines) process.stdout.write(`${printable(line)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

export function printTable(rows: string[][]): void {
  const widths = (rows[0] ?? []).map((_, at) =>
    rows.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), 0),
  );
  for (const row of rows)
    print(
      row
        .map((cell, at) => cell.replace(/\s/g, ' ').padEnd(widths[at] as number))
        .join('  ')
        .trimEnd(),
    );
}

const BAR_WIDTH = 24;
const REDRAW_MS = 100;

/** Shows a bar on a terminal while the work runs, and nothing elsewhere. */
export async function withProgressBar<T>(start: string, work: (progress: Progress) => Promise<T>): Promise<T> {
  const { stderr } = process;
  let [percent, message] = [0, start];
  const began = Date.now();
  const draw = (): void => {
    const bar = '█'.repeat(Math.round((percent / 100) * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    const line = `${bar} ${Math.round(percent)}% ${Math.round((Date.now() - began) / 1000)} s  ${message}`;
    stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  };
  const timer = stderr.isTTY ? setInterval(draw, REDRAW_MS) : undefined;
  try {
    return await work((newPercent, newMessage) => {
      [percent, message] = [Math.min(newPercent, 100), newMessage];
    });
  } finally {
    clearInterval(timer);
    if (timer) stderr.write('\r\x1b[K');
  }
}
