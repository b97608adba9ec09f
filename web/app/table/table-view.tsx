import { ArrowDown, ArrowUp, ChevronLeft, ChevronRight, X } from 'lucide';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { RowColumn, RowPage } from '../../../src/browsing/shapes.ts';
import { Button, Icon, IconButton } from '../../ui/controls.tsx';
import { FailureNotice } from '../../ui/notices.tsx';
import { say } from '../words.ts';
import { cellTexts } from './cells.ts';
import type { RowTable, TableState } from './row-table.ts';
import { PAGE_ROWS, type TableQuery } from './sources.ts';

interface Props {
  table: RowTable;
}

function Pager({ table, page: { offset, rows, total } }: Props & { page: RowPage }): VNode {
  const last = offset + rows.length;
  return (
    <div class="pager">
      <span class="muted" role="status">
        {total > 0 && say('table.range', { first: offset + 1, last, total })}
      </span>
      {total > PAGE_ROWS && (
        <>
          <Button kind="plain" isDisabled={offset === 0} onClick={() => table.turnTo(Math.max(0, offset - PAGE_ROWS))}>
            <Icon node={ChevronLeft} />
            <span class="unseen">{say('table.previous')}</span>
          </Button>
          <Button kind="plain" isDisabled={last >= total} onClick={() => table.turnTo(last)}>
            <Icon node={ChevronRight} />
            <span class="unseen">{say('table.next')}</span>
          </Button>
        </>
      )}
    </div>
  );
}

function Heading({ table, column, query }: Props & { column: RowColumn; query: TableQuery }): VNode {
  const isSorted = query.sort === column.name;
  const direction = query.isDescending ? 'descending' : 'ascending';
  return (
    <th scope="col" class={column.kind} aria-sort={isSorted ? direction : undefined}>
      <button type="button" onClick={() => table.sortBy(column.name)}>
        {column.title}
        {isSorted && <Icon node={query.isDescending ? ArrowDown : ArrowUp} />}
      </button>
    </th>
  );
}

/** Tab reaches one row, and the arrow keys reach the others. */
function moveFocus(event: KeyboardEvent): void {
  const row = (event.target as Element).closest('tr');
  const neighbour = { ArrowUp: row?.previousElementSibling, ArrowDown: row?.nextElementSibling }[event.key];
  if (!neighbour) return;
  event.preventDefault();
  neighbour.querySelector('button')?.focus();
}

function Rows({ table, page, query }: Props & { page: RowPage; query: TableQuery }): VNode {
  const { columns, rows, offset } = page;
  const selectedId = table.selectedId.value;
  const selectedAt = rows.findIndex(({ id }) => id === selectedId);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => scroller.current?.scrollTo({ top: 0 }), [offset, query.sort, query.isDescending]);
  useLayoutEffect(() => {
    scroller.current?.querySelector('[aria-current] th')?.scrollIntoView({ block: 'nearest' });
  }, [selectedId, selectedAt]);
  const show = (id: string | null, row: HTMLElement): void => {
    if (id !== null) void table.showRow(id, row.querySelector('button') as HTMLElement);
  };
  return (
    <div class="scroll" ref={scroller}>
      <table>
        <thead>
          <tr>
            <th scope="col">
              <span class="unseen">{say('table.row')}</span>
            </th>
            {columns.map((column) => (
              <Heading key={column.name} table={table} column={column} query={query} />
            ))}
          </tr>
        </thead>
        <tbody onKeyDown={moveFocus}>
          {rows.map(({ id, cells }, at) => (
            <tr aria-current={at === selectedAt || undefined} onClick={(event) => show(id, event.currentTarget)}>
              <th scope="row">
                <button
                  type="button"
                  tabIndex={at === Math.max(selectedAt, 0) ? 0 : -1}
                  aria-disabled={id === null}
                  aria-label={say('table.showRow', { row: offset + at + 1 })}
                >
                  {offset + at + 1}
                </button>
              </th>
              {cellTexts(columns, cells).map((text, column) => (
                <td class={columns[column]?.kind} title={text}>
                  {text}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length === 0 && <p class="muted">{say('table.empty')}</p>}
    </div>
  );
}

function OpenTable({ table, state }: Props & { state: TableState }): VNode {
  const { source, query, page, isLoading, failure } = state;
  const { title, layer, filter } = source;
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => element.current?.focus(), [source]);
  const close = (): void => table.close({ returnsFocus: true });
  return (
    <section
      ref={element}
      class="row-table"
      tabIndex={-1}
      aria-label={say('table.ofLayer', { layer: title })}
      aria-busy={isLoading}
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <div class="heading">
        <h2>{title}</h2>
        {layer && filter && (
          <div class="row-filter">
            <span class="badge">{filter.label}</span>
            <Button kind="link" onClick={() => table.openLayer(layer.id)}>
              {say('table.allRows')}
            </Button>
          </div>
        )}
        {page && <Pager table={table} page={page} />}
        <IconButton icon={X} label={say('table.close')} onClick={close} />
      </div>
      {page && <Rows table={table} page={page} query={query} />}
      {!page && isLoading && <p class="muted">{say('table.loading')}</p>}
      {failure && (
        <div class="buttons">
          <FailureNotice failure={failure} />
          <Button onClick={() => table.refresh()}>{say('table.retry')}</Button>
        </div>
      )}
    </section>
  );
}

export function TableView({ table }: Props): VNode | null {
  const state = table.state.value;
  return state ? <OpenTable table={table} state={state} /> : null;
}
