import { text } from 'node:stream/consumers';
import type { Command } from 'commander';
import { randomSecret } from '../access/secrets.ts';
import { Failure } from '../common/failure.ts';
import { commaList, plural } from '../common/text.ts';
import { type CommonOptions, commandOf, withRuntime } from './common.ts';
import { print, printJson, printTable } from './output.ts';

export function addUser(program: Command): void {
  const user = program.command('user').description('local accounts');

  commandOf(user, 'add <login>', 'add an account')
    .option('--groups <a,b>', 'its groups', commaList, [])
    .option('--password-stdin', 'read its password from standard input (default: make one, and print it)')
    .option('--replace', 'replace an existing account, ending its sessions and tokens')
    .action(
      async (
        login: string,
        options: CommonOptions & { groups: string[]; passwordStdin?: boolean; replace?: boolean },
      ) => {
        const password = options.passwordStdin ? (await text(process.stdin)).replace(/\r?\n$/, '') : randomSecret(12);
        await withRuntime(options, ({ accounts }) => accounts.add(login, options.groups, password, options));
        print(options.passwordStdin ? `Added ${login}.` : `Added ${login}, with the password ${password}`);
      },
    );

  commandOf(user, 'list', 'list the accounts, with the ids of their API tokens')
    .option('--json', 'print JSON')
    .action(async (options: CommonOptions & { json?: boolean }) => {
      const users = await withRuntime(options, ({ accounts }) => accounts.list());
      if (options.json) return printJson({ users });
      printTable([
        ['LOGIN', 'GROUPS', 'TOKENS'],
        ...users.map(({ login, groups, tokens }) => [login, groups.join(), tokens.join()]),
      ]);
    });

  commandOf(user, 'remove <login>', 'remove an account, with its sessions and tokens').action(
    async (login: string, options: CommonOptions) => {
      await withRuntime(options, ({ accounts }) => accounts.remove(login));
      print(`Removed ${login}.`);
    },
  );

  commandOf(user, 'token <login>', 'print a new API token, which is shown only once')
    .option('--days <days>', 'let it expire (default: never)', Number)
    .option('--revoke [id]', 'revoke one token instead, or all of them')
    .action((login: string, options: CommonOptions & { days?: number; revoke?: string | true }) =>
      withRuntime(options, async ({ accounts }) => {
        const { days, revoke } = options;
        if (days !== undefined && !(days > 0 && days < 1e5))
          throw new Failure('invalid_request', '--days must be a positive number.');
        if (!revoke) return print((await accounts.issueToken(login, 'api', days && days * 86_400)).secret);
        const count = await accounts.revokeTokens(login, revoke === true ? undefined : revoke);
        if (count === 0)
          throw new Failure('not_found', `"${login}" has no such token. "qgs-actions user list" shows their ids.`);
        print(`Revoked ${plural(count, 'token')}.`);
      }),
    );
}
