/** Lends work a signal that follows all the others. `AbortSignal.any` would keep it alive as long as they are. */
export async function withSignals<T>(
  signals: (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const joint = new AbortController();
  const follow = (): void => joint.abort(signals.find((signal) => signal?.aborted)?.reason);
  if (signals.some((signal) => signal?.aborted)) follow();
  for (const signal of signals) signal?.addEventListener('abort', follow);
  try {
    return await work(joint.signal);
  } finally {
    for (const signal of signals) signal?.removeEventListener('abort', follow);
  }
}
