import { join } from 'node:path';
import type { Command } from 'commander';
import { Failure } from '../common/failure.ts';
import { packagePath } from '../common/package-path.ts';
import { installModule } from '../lizmap/module.ts';
import { phrase } from '../messages/phrase.ts';
import { type CommonOptions, commandOf, settingsOf } from './common.ts';
import { Terminal } from './terminal.ts';

/** Stands for the address of the user's own Lizmap. */
const EXAMPLE_URL = 'https://maps.example.org';

function indented(text: string): string {
  return `\n${text.replace(/^(?=.)/gm, '    ')}\n`;
}

function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

function nginxBlock(basePath: string, port: number): string {
  return `location ^~ ${basePath}/index.php/action/ {
    proxy_pass http://127.0.0.1:${port}/index.php/action/;
    proxy_set_header Host $http_host;
    proxy_set_header X-Lizmap-User "";
    proxy_set_header X-Lizmap-User-Groups "";
    proxy_request_buffering off;
    proxy_read_timeout 1h;
    client_max_body_size 1g;
}`;
}

function install(givenFolder: string | undefined, options: CommonOptions): void {
  const { lizmap, server } = settingsOf(options).settings;
  const folder = givenFolder ?? (lizmap.config_dir && join(lizmap.config_dir, '../..'));
  if (!folder) throw new Failure('invalid_request', phrase('lizmapModule.noFolder'));
  const { lizmapFolder, configFolder, moduleFolder } = installModule(folder);

  const publicUrl = server.public_url ?? lizmap.url ?? EXAMPLE_URL;
  const commands = `cd ${shellWord(lizmapFolder)}
php install/configurator.php qgsactions
php install/installer.php`;
  const settings = `[server]
public_url = ${JSON.stringify(publicUrl)}

[lizmap]
url = ${JSON.stringify(lizmap.url ?? publicUrl)}
config_dir = ${JSON.stringify(configFolder)}`;
  new Terminal(options).print(
    phrase('lizmapModule.copied', { folder: moduleFolder }),
    '',
    phrase('lizmapModule.stepEnable'),
    indented(commands),
    phrase('lizmapModule.stepSettings'),
    indented(settings),
    phrase('lizmapModule.stepRouting'),
    indented(nginxBlock(new URL(publicUrl).pathname.replace(/\/+$/, ''), server.port)),
    phrase('lizmapModule.stepCheck', { manual: packagePath('docs/lizmap.md') }),
  );
}

export function addLizmap(program: Command): void {
  const lizmap = program.command('lizmap').description('work inside a Lizmap');
  commandOf(
    lizmap,
    'install [folder]',
    "copy our module into Lizmap's folder (default: the one of [lizmap] config_dir), and print the remaining steps",
  ).action(install);
}
