import { isOutage } from '../../api/requests.ts';

const RETRY_MS = 3000;

/** After a network cut or a restart of the server, a layer comes back by itself. `signal` calls that off. */
export function retryAfterOutage(error: unknown, signal: AbortSignal, retry: () => void): void {
  if (!isOutage(error)) return;
  const timer = setTimeout(retry, RETRY_MS);
  signal.addEventListener('abort', () => clearTimeout(timer));
}
