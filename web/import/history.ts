import { Undo2 } from 'lucide';
import type { HistoryEntry } from '../../src/actions/history.ts';
import { button, type Child, h } from '../ui/dom.ts';
import { words } from '../ui/words.ts';
import { countsText } from './report.ts';

export function historyView(entries: HistoryEntry[], undo: (href: string) => void): Child {
  const items = entries.map((entry) => {
    const when = new Date(entry.imported_at).toLocaleString(document.documentElement.lang, {
      dateStyle: 'medium',
      timeStyle: 'short',
    });
    const href = entry.links.find(({ rel }) => rel === 'undo')?.href;
    return h(
      'li',
      null,
      h(
        'div',
        null,
        h('strong', null, entry.file_name),
        h('small', null, `${when} · ${entry.login} · ${countsText(entry)}`),
      ),
      href && button(words.undo, () => undo(href), { node: Undo2 }),
      entry.undone_by && h('span', { class: 'badge' }, words.undoneBy(entry.undone_by)),
    );
  });
  return [
    h('h3', null, words.history),
    items.length > 0 ? h('ul', { class: 'history' }, items) : h('p', { class: 'muted' }, words.noHistory),
  ];
}
