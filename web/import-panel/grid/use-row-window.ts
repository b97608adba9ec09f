// Scrolling through any number of rows of one height. Browsers limit an element's height (Firefox to 17 million
// pixels), and virtual lists give each row its full height. So past that, a pixel of scrolling stands for several.
import { useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

/** In pixels, as in grid.css. The header is as high as a row. */
const ROW_HEIGHT = 28;
const TALLEST = 8_000_000;
const SPARE_ROWS = 4;

export interface RowWindow {
  first: number;
  last: number;
  /** Where the first row stands, and the height that all the rows take. */
  top: number;
  height: number;
  rowsOnScreen: number;
  reveal(index: number): void;
}

export function useRowWindow(scroller: RefObject<HTMLElement | null>, total: number): RowWindow {
  const scrollTop = useSignal(0);
  const screenHeight = useSignal(0);
  useLayoutEffect(() => {
    const element = scroller.current as HTMLElement;
    const measure = (): void => {
      scrollTop.value = element.scrollTop;
      screenHeight.value = Math.max(0, element.clientHeight - ROW_HEIGHT);
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure, { passive: true });
    measure();
    return () => observer.disconnect();
  }, []);

  const screen = screenHeight.value;
  const fullHeight = total * ROW_HEIGHT;
  const height = Math.min(fullHeight, TALLEST);
  const scale = fullHeight > height ? (fullHeight - screen) / (height - screen) : 1;
  const scrolled = Math.min(scrollTop.value, Math.max(0, height - screen));
  const offset = scrolled * scale;
  const first = Math.max(0, Math.floor(offset / ROW_HEIGHT) - SPARE_ROWS);
  const scrollTo = (top: number): void => {
    scroller.current?.scrollTo({ top });
    scrollTop.value = top;
  };
  return {
    first,
    last: Math.ceil((offset + screen) / ROW_HEIGHT) + SPARE_ROWS,
    top: first * ROW_HEIGHT - offset + scrolled,
    height,
    rowsOnScreen: Math.max(1, Math.floor(screen / ROW_HEIGHT)),
    reveal(index) {
      const start = index * ROW_HEIGHT;
      if (start < offset) scrollTo(Math.floor(start / scale));
      else if (start + ROW_HEIGHT > offset + screen) scrollTo(Math.ceil((start + ROW_HEIGHT - screen) / scale));
    },
  };
}
