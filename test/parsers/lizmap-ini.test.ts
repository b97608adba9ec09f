import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseIni } from '../../src/lizmap/ini.ts';

test('reads comments, bare values and both kinds of quotes as PHP does', () => {
  const text = `;<?php die(''); ?>\r\n[jdb:a.b] ; note\r\n;user=old\r\nuser = me#1 ; note\r\nport='5432'\r\nhost=\r\n`;
  expect(Object.fromEntries(parseIni(text).get('jdb:a.b'))).toEqual({ user: 'me#1', port: '5432', host: '' });
});

test('any password in double quotes comes back whole', () => {
  const passwords = fc.string({ unit: fc.constantFrom(...`"'\\;#=[]$ aé1`) });
  const property = fc.property(passwords, (password) => {
    const text = `[jdb:x]\npassword="${password.replace(/["\\$]/g, '\\$&')}" ; note`;
    expect(parseIni(text).get('jdb:x').get('password')).toBe(password);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
