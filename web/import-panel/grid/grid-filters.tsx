import type { VNode } from 'preact';
import type { RowChange } from '../../api/draft-api.ts';
import { pageLanguage } from '../../words.ts';
import { say } from '../words.ts';
import type { Grid } from './grid.ts';
import { Swatch } from './grid-row.tsx';
import { CHANGES, findCheck } from './row-source.ts';

function ChangeFilter({ grid, change, count }: { grid: Grid; change?: RowChange; count: number }): VNode {
  const filter = grid.filter.value;
  const isPressed = filter.change === change && !filter.check;
  return (
    <button
      type="button"
      class="filter"
      aria-pressed={isPressed}
      onClick={() => grid.setFilter(isPressed ? {} : { change })}
    >
      {change && <Swatch change={change} />}
      {change ? say(`grid.change.${change}`) : say('grid.all')} <strong>{count.toLocaleString(pageLanguage())}</strong>
    </button>
  );
}

export function GridFilters({ grid }: { grid: Grid }): VNode {
  const source = grid.source.value;
  const { counts, checks } = source;
  const present = CHANGES.map((change) => ({ change, count: counts[change] ?? 0 })).filter(({ count }) => count > 0);
  const chooseCheck = (id: string): Promise<void> =>
    grid.setFilter({ check: checks.find((check) => String(check.id) === id) });
  return (
    <fieldset class="filters" aria-label={say('grid.filters')}>
      <ChangeFilter grid={grid} count={present.reduce((sum, { count }) => sum + count, 0)} />
      {present.map(({ change, count }) => (
        <ChangeFilter key={change} grid={grid} change={change} count={count} />
      ))}
      {checks.length > 0 && (
        <select
          aria-label={say('grid.byRule')}
          value={findCheck(source, grid.filter.value)?.id ?? ''}
          onChange={(event) => chooseCheck(event.currentTarget.value)}
        >
          <option value="">{say('grid.byRule')}</option>
          {checks.map(({ id, label, count }) => (
            <option key={id} value={id}>
              {say('grid.ruleOption', { label, count })}
            </option>
          ))}
        </select>
      )}
    </fieldset>
  );
}
