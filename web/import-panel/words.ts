import { BROWSER } from '../../src/messages/catalogue/browser.ts';
import { CONTROLS } from '../../src/messages/catalogue/controls.ts';
import { DRAFT_LIST } from '../../src/messages/catalogue/draft-list.ts';
import { GRID } from '../../src/messages/catalogue/grid.ts';
import { PANEL } from '../../src/messages/catalogue/panel.ts';
import { REVIEW } from '../../src/messages/catalogue/review.ts';
import { UNKNOWN_VALUES } from '../../src/messages/catalogue/unknown-values.ts';
import { sayFrom } from '../words.ts';

export const say = sayFrom({ ...BROWSER, ...CONTROLS, ...DRAFT_LIST, ...GRID, ...PANEL, ...REVIEW, ...UNKNOWN_VALUES });
