import type { Cursor } from './grid.ts';

/** Where a key takes the cursor. The grid keeps it within its rows and columns. */
export function movedCursor(event: KeyboardEvent, { index, column }: Cursor, rowsOnScreen: number): Cursor | undefined {
  const isFar = event.ctrlKey || event.metaKey;
  const step = isFar ? Number.POSITIVE_INFINITY : 1;
  switch (event.key) {
    case 'ArrowUp':
      return { index: index - step, column };
    case 'ArrowDown':
      return { index: index + step, column };
    case 'ArrowLeft':
      return { index, column: column - step };
    case 'ArrowRight':
      return { index, column: column + step };
    case 'PageUp':
      return { index: index - rowsOnScreen, column };
    case 'PageDown':
      return { index: index + rowsOnScreen, column };
    case 'Home':
      return { index: isFar ? 0 : index, column: 0 };
    case 'End':
      return { index: isFar ? Number.POSITIVE_INFINITY : index, column: Number.POSITIVE_INFINITY };
    default:
      return undefined;
  }
}

export type Command = 'edit' | 'type' | 'empty' | 'leaveOut' | 'replace' | 'undo';

const PLAIN: Record<string, Command> = { Enter: 'edit', F2: 'edit', Delete: 'empty', Backspace: 'empty' };
const WITH_CONTROL: Record<string, Command> = { z: 'undo', h: 'replace', Delete: 'leaveOut', Backspace: 'leaveOut' };

export function commandOf({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): Command | undefined {
  // AltGr, which types characters, comes as Control and Alt together.
  if ((ctrlKey || metaKey) && !altKey) return WITH_CONTROL[key];
  return [...key].length === 1 ? 'type' : PLAIN[key];
}
