import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { beforeAll, describe, expect, test } from 'vitest';
import { as } from './support/client.ts';
import { addWork, execute } from './support/jobs.ts';
import { useSite } from './support/site.ts';

const keys = await generateKeyPair('ES256');
const keySet = { keys: [await exportJWK(keys.publicKey)] };
const site = useSite((own) => ({
  server: { workers: 1 },
  access: { oidc: { issuer: 'https://id.example', audience: 'maps', jwks_file: own.write('keys.json', keySet) } },
}));
let work;

beforeAll(async () => {
  work = await addWork(site);
});

const inSeconds = (seconds) => Math.round(Date.now() / 1000) + seconds;

async function byOidc(login, claims) {
  const usual = { iss: 'https://id.example', aud: 'maps', exp: inSeconds(600), sub: login, groups: ['publishers'] };
  const token = await new SignJWT({ ...usual, ...claims }).setProtectedHeader({ alg: 'ES256' }).sign(keys.privateKey);
  return { Authorization: `Bearer ${token}` };
}

async function byAccount(login) {
  await site.runtime.accounts.add(login, ['publishers'], 'a long password');
  return { Authorization: `Basic ${Buffer.from(`${login}:a long password`).toString('base64')}` };
}

const byProxy = (login) => as(Buffer.from(login).toString('latin1'), 'publishers');

let rows = 0;
const importAs = async (headers) => (await work.upload('import', `text,size\nrow,${++rows}`, { headers })).body;

describe('any login', () => {
  test.each(['a+b@x.org', 'auth0|5f7c', 'Zoé Le Gall', `o'brien"; --\\`])(
    '%s logs in, imports and undoes',
    async (login) => {
      for (const headers of [await byAccount(login), await byOidc(login), byProxy(login)]) {
        const { report } = await importAs(headers);
        expect((await work.get('action/imports', {}, headers)).body.imports[0].login).toBe(login);
        expect((await work.undo(report.import_id, headers)).body.removed).toBe(1);
      }
    },
  );

  test('but an empty one, or one with a control character, is refused', async () => {
    for (const login of [' ', 'a\nb', 'a\0b', 'a'.repeat(256)]) {
      expect((await importAs(await byOidc(login))).errors.code).toBe('invalid_login');
    }
  });
});

test("a token's times may be some seconds off, and no more", async () => {
  const statuses = [];
  for (const claims of [
    { nbf: inSeconds(10) },
    { exp: inSeconds(-2) },
    { nbf: inSeconds(300) },
    { exp: inSeconds(-90) },
  ]) {
    statuses.push((await work.get('action/imports', {}, await byOidc('ola', claims))).status);
  }
  expect(statuses).toEqual([200, 200, 401, 401]);
});

describe('the same name from two sources', () => {
  const sources = {};

  beforeAll(async () => {
    Object.assign(sources, { local: await byAccount('lea'), oidc: await byOidc('lea'), proxy: byProxy('lea') });
  });

  test.each(['local', 'oidc', 'proxy'])('has no part in what the %s user made', async (source) => {
    const headers = sources[source];
    const { import_id } = (await importAs(headers)).report;
    const rejected = (await work.upload('import', 'text,size\nsecret,x', { headers })).body.links[0].href;
    const job = (await execute(site, 'main.work:note', {}, headers)).headers.get('x-job-id');
    const reachOf = async (asker) => ({
      rows: (await site.request(rejected, { headers: asker })).status,
      job: (await site.request(`/jobs/${job}`, { headers: asker })).status,
      isListed: (await site.request('/jobs', { headers: asker })).text.includes(job),
      isOffered: (await work.get('action/imports', {}, asker)).text.includes(`${import_id}/undo`),
      undo: (await work.undo(import_id, asker)).status,
    });
    for (const other of Object.values(sources).filter((asker) => asker !== headers)) {
      expect(await reachOf(other)).toEqual({ rows: 403, job: 403, isListed: false, isOffered: false, undo: 403 });
    }
    expect(await reachOf(headers)).toEqual({ rows: 200, job: 200, isListed: true, isOffered: true, undo: 200 });
  });

  test('an import of unknown source is an OIDC user’s only if no local account has the name', async () => {
    const undoAsOidcUser = async (login) => {
      const file = site.write('row.csv', `text,size\n${login},1`);
      const { stdout } = await site.cli(['run', 'main/work', 'import', '--file', file, '--user', login, '--json']);
      return (await work.undo(JSON.parse(stdout).report.import_id, await byOidc(login))).status;
    };
    expect([await undoAsOidcUser('lea'), await undoAsOidcUser('ola')]).toEqual([403, 200]);
  });
});
