import { BROWSER } from '../../src/messages/catalogue/browser.ts';
import { CONTROLS } from '../../src/messages/catalogue/controls.ts';
import { PANEL } from '../../src/messages/catalogue/panel.ts';
import { sayFrom } from '../words.ts';

export const say = sayFrom({ ...BROWSER, ...CONTROLS, ...PANEL });
