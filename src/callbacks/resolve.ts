import type { Callback } from '../projects/action.ts';

/** The callbacks that come with a result: the action's own on the layers that its user sees, and a redraw of what was written. */
export function resolveCallbacks(
  declared: readonly Callback[],
  { writtenLayerId, isVisible }: { writtenLayerId?: string; isVisible: (layerId: string) => boolean },
): Callback[] {
  const callbacks = declared.filter((callback) => callback.method === 'zoom' || isVisible(callback.layerId));
  const isRedrawn = callbacks.some((callback) => callback.method === 'redraw' && callback.layerId === writtenLayerId);
  return writtenLayerId && !isRedrawn ? [...callbacks, { method: 'redraw', layerId: writtenLayerId }] : callbacks;
}
