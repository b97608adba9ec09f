import pino, { type Logger } from 'pino';

export type { Logger };

/** JSON lines on stderr, so that stdout carries only a command's result. */
export function createLogger(level: string): Logger {
  return pino(
    { level, base: undefined, serializers: { err: pino.stdSerializers.errWithCause } },
    pino.destination({ fd: 2, sync: true }),
  );
}
