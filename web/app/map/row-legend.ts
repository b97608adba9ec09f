import Control from 'ol/control/Control.js';
import type { MapRows } from '../../import-panel/index.ts';
import { LOOKS, type Look } from './row-styles.ts';

/** It is styled by script, so that it needs no style sheet in another page, and passes any content policy. */
function styled(tagName: string, style: Partial<CSSStyleDeclaration>, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tagName);
  Object.assign(element.style, style);
  element.append(...children);
  return element;
}

function swatchOf({ rgb, shape, isHollow }: Look): HTMLElement {
  return styled('span', {
    width: '10px',
    height: '10px',
    boxSizing: 'border-box',
    border: `2px solid rgb(${rgb})`,
    borderRadius: shape === 'circle' ? '50%' : '1px',
    background: isHollow ? '#fff' : `rgb(${rgb})`,
    transform: shape === 'diamond' ? 'rotate(45deg) scale(0.9)' : '',
  });
}

function entryOf({ change, label }: MapRows['legend'][number]): HTMLElement {
  const line = { width: '12px', height: '2.5px', background: `rgb(${LOOKS.updated.rgb})` };
  const swatch = change === 'move' ? styled('span', line) : swatchOf(LOOKS[change]);
  return styled('li', { display: 'flex', alignItems: 'center', gap: '5px' }, swatch, label);
}

export function legendControl(): { control: Control; element: HTMLElement; show(rows: MapRows | undefined): void } {
  const element = styled('ul', {
    display: 'none',
    position: 'absolute',
    top: '12px',
    right: '12px',
    flexWrap: 'wrap',
    gap: '0 12px',
    maxWidth: 'calc(100% - 90px)',
    margin: '0',
    padding: '3px 10px',
    borderRadius: '7px',
    background: 'rgb(255 255 255 / 92%)',
    boxShadow: '0 1px 3px rgb(16 24 32 / 25%)',
    color: '#1c2530',
    fontSize: '12px',
    pointerEvents: 'none',
  });
  element.className = 'qgs-row-legend';
  return {
    control: new Control({ element }),
    element,
    show(rows) {
      element.replaceChildren(...(rows?.legend.map(entryOf) ?? []));
      element.style.display = rows?.legend.length ? 'flex' : 'none';
    },
  };
}
