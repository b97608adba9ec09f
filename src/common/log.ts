import pino, { type Logger } from 'pino';

export type { Logger };

const stderr = pino.destination({ fd: 2, sync: true });
let waiting = '';

function flush(): void {
  if (waiting) stderr.write(waiting);
  waiting = '';
}

process.on('exit', flush);

/** The lines of one turn of the event loop share a system call. */
function write(line: string): void {
  if (waiting === '') setImmediate(flush);
  waiting += line;
}

/** JSON lines on stderr, so that stdout carries only a command's result. */
export function createLogger(level: string): Logger {
  return pino({ level, base: undefined, serializers: { err: pino.stdSerializers.errWithCause } }, { write });
}
