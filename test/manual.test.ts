import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { FAILURES } from '../src/common/failure.ts';
import { packagePath } from '../src/common/package-path.ts';

const read = (page) => readFileSync(packagePath(page), 'utf8');
const pages = readdirSync(packagePath('docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

function anchorsOf(page) {
  return [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page) {
  return [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

test('the error reference gives every code with its status, a meaning and a remedy', () => {
  const rows = read('docs/errors.md').matchAll(/^\| `(\w+)` +\| (\d+) +\| \S[^|]+\| \S[^|]+\|$/gm);
  const documented = [...rows].map(([, code, status]) => [code, Number(status)]);
  expect(documented.sort()).toEqual(Object.entries(FAILURES).sort());
});

test.each(['README.md', ...pages])('the links of %s lead somewhere', (page) => {
  const isBroken = ({ target, anchor }) =>
    !existsSync(packagePath(target)) || (anchor && !anchorsOf(target).includes(anchor));
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

test('the README links to every page', () => {
  const linked = linksOf('README.md').map(({ target }) => target);
  expect(pages.filter((page) => !linked.includes(page))).toEqual([]);
});
