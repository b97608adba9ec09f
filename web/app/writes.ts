import type { ActionEvent } from '../client/events.ts';
import type { Page } from './page.ts';

/** Calls `listener` once after whatever may have changed rows. An editor's function may write without saying so. */
export function watchWrites({ layers, client }: Page, listener: () => void): void {
  let planned: ReturnType<typeof setTimeout> | undefined;
  const plan = (): void => {
    clearTimeout(planned);
    planned = setTimeout(listener);
  };
  const planAfterFunction = ({ action }: ActionEvent): void => {
    if (action.type === 'sql') plan();
  };
  layers.onRedraw = plan;
  client.events.on({ actionResultReceived: planAfterFunction, actionAnsweredLate: planAfterFunction });
}
