import { BROWSER } from '../../src/messages/catalogue/browser.ts';
import { DRAFT_LIST } from '../../src/messages/catalogue/draft-list.ts';
import { PAGE } from '../../src/messages/catalogue/page.ts';
import { PAGE_TABLE } from '../../src/messages/catalogue/page-table.ts';
import { SITE } from '../../src/messages/catalogue/site.ts';
import { sayFrom } from '../words.ts';

export const say = sayFrom({ ...BROWSER, ...DRAFT_LIST, ...PAGE, ...PAGE_TABLE, ...SITE });
