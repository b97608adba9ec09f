import type { OpenedFile } from '../imports/open/open-file.ts';
import type { Plan } from '../imports/plan/plan.ts';
import type { DraftColumn } from './shapes.ts';

/** The file's columns, with what is known of those that are imported. There is no plan if its headers are wrong. */
export function describeColumns(opened: OpenedFile, plan: Plan | undefined): DraftColumn[] {
  const columns: DraftColumn[] = opened.file.headers.map((header) => ({ header }));
  for (const field of Object.keys((plan ?? opened).columns)) {
    const column = columns[opened.headers.indexOf(field) ?? -1];
    if (!column || column.field !== undefined) continue;
    column.field = field;
    column.type = plan?.slotsByName.get(field)?.cellType.type;
    column.title = plan?.settings.described.find(({ name }) => name === field)?.title;
    column.has_list = plan?.labels?.has(field);
  }
  return columns;
}
