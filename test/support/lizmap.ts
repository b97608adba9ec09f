// A stand-in for Lizmap, on loopback: its two configuration files, its users and rights, and our module's `whoami`.
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { useSite } from './site.ts';

const BASE_PATH = '/lizmap';

export const basic = (login, password) => ({
  Authorization: `Basic ${Buffer.from(`${login}:${password}`).toString('base64')}`,
});

/** Sections -> keys -> values, as Lizmap writes them. */
export function iniOf(sections) {
  const lines = Object.entries(sections).flatMap(([name, entries]) => [
    `[${name}]`,
    ...Object.entries(entries).map(
      ([key, value]) => `${key}=${/^[\w.]*$/.test(value) ? value : JSON.stringify(value)}`,
    ),
  ]);
  return [";<?php die(''); ?>", ...lines, ''].join('\n');
}

export class StandInLizmap {
  /** Login -> groups. Each user's password is `secret`. */
  users = { ada: ['admins'], pia: ['publishers'], rita: ['readers'], otto: ['outsiders'] };
  /** The groups that hold the global rights. */
  rights = { import: ['admins', 'publishers'], admin: ['admins'] };
  /** Key -> `{path, view, override, closed}`: the groups of two rights, and the projects that nobody may open. */
  repositories = {};
  /** Session id -> login. */
  sessions = new Map();
  /** The questions that `whoami` got. */
  asked = [];
  /** Set it to a handler of `(request, response)`, and that answers `whoami`. */
  fault;
  /** Gets every other request, as `(request, response)`. */
  serveOther = (_request, response) => response.writeHead(404).end('Not found');
  #faultsByCookie = new Map();
  #server = createServer((request, response) => this.#answer(request, response));

  async start() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${this.#server.address().port}${BASE_PATH}`;
  }

  async stop() {
    this.#server.closeAllConnections();
    await new Promise((resolve) => this.#server.close(resolve));
  }

  /** Writes its configuration into `folder`, and gives our settings for it. */
  install(folder) {
    this.configDir = join(folder, 'lizmap/var/config');
    mkdirSync(this.configDir, { recursive: true });
    this.setRepositories(this.repositories);
    this.setProfiles({ jdb: { default: 'jauth' }, 'jdb:jauth': { driver: 'sqlite3', database: 'var:db/jauth.db' } });
    return { url: this.url, config_dir: this.configDir };
  }

  setRepositories(repositories) {
    this.repositories = repositories;
    const sections = Object.entries(repositories).map(([key, { path }]) => [`repository:${key}`, { label: key, path }]);
    writeFileSync(
      join(this.configDir, 'lizmapConfig.ini.php'),
      iniOf({ services: {}, ...Object.fromEntries(sections) }),
    );
  }

  setProfiles(sections) {
    writeFileSync(join(this.configDir, 'profiles.ini.php'), iniOf(sections));
  }

  /** The headers of a new session. Without a login, the session has expired. Nothing is cached about a new one. */
  logIn(login) {
    const id = `session${this.sessions.size}`;
    this.sessions.set(id, login);
    return { Cookie: `theme=dark; PHPSESSID=${id}` };
  }

  /** The headers of a session for which `fault` answers `whoami`, while other sessions work. */
  failingSession(fault) {
    const headers = this.logIn('ada');
    this.#faultsByCookie.set(headers.Cookie, fault);
    return headers;
  }

  /** Null for a visitor, and undefined for wrong credentials. */
  loginOf({ headers }) {
    const [, encoded] = /^Basic (.+)$/.exec(headers.authorization ?? '') ?? [];
    if (!encoded) return this.sessions.get(/PHPSESSID=(\w+)/.exec(headers.cookie ?? '')?.[1]) ?? null;
    const [login, password] = Buffer.from(encoded, 'base64').toString().split(':');
    return this.users[login] && password === 'secret' ? login : undefined;
  }

  #answer(request, response) {
    const { pathname, searchParams } = new URL(request.url, this.url);
    if (pathname !== `${BASE_PATH}/index.php/qgsactions/default/whoami`) return this.serveOther(request, response);
    this.asked.push({ headers: request.headers, ...Object.fromEntries(searchParams) });
    const fault = this.fault ?? this.#faultsByCookie.get(request.headers.cookie);
    if (fault) return fault(request, response);
    const login = this.loginOf(request);
    if (login === undefined) return response.writeHead(401).end();
    const groups = this.users[login] ?? [];
    const holds = (holders = []) => holders.some((group) => (login ? groups.includes(group) : group === '__anonymous'));
    const { view, override, closed = [] } = this.repositories[searchParams.get('repository')] ?? {};
    const rights = {
      project: holds(view) && !closed.includes(searchParams.get('project')),
      import: holds(this.rights.import),
      override_filters: holds(override),
      admin: holds(this.rights.admin),
    };
    response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify({ login, groups, rights }));
  }
}

/** One site beside one Lizmap, for a whole test file. The site's folder `main` is a repository, closed to visitors. */
export function useSiteBesideLizmap(changes = {}) {
  const lizmap = new StandInLizmap();
  lizmap.repositories.main = {
    path: '../../projects/main/',
    view: ['admins', 'publishers', 'readers'],
    override: ['admins'],
  };
  beforeAll(() => lizmap.start());
  afterAll(() => lizmap.stop());
  const site = useSite(({ folder }) => ({ ...changes, lizmap: { ...lizmap.install(folder), ...changes.lizmap } }));
  return { site, lizmap };
}
