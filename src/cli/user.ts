import { text } from 'node:stream/consumers';
import type { Command } from 'commander';
import { randomSecret } from '../access/secrets.ts';
import { Failure } from '../common/failure.ts';
import { commaList } from '../common/text.ts';
import { phrase } from '../messages/phrase.ts';
import { type CommandContext, type CommonOptions, commandOf, withRuntime } from './common.ts';

interface AddOptions extends CommonOptions {
  groups: string[];
  passwordStdin?: boolean;
  replace?: boolean;
}

interface TokenOptions extends CommonOptions {
  days?: number;
  revoke?: string | true;
}

const MOST_DAYS = 100_000;
const DAY_SECONDS = 86_400;

async function addAccount(login: string, options: AddOptions): Promise<void> {
  const password = options.passwordStdin ? (await text(process.stdin)).replace(/\r?\n$/, '') : randomSecret(12);
  await withRuntime(options, async ({ runtime, terminal }) => {
    await runtime.accounts.add(login, options.groups, password, options);
    if (options.passwordStdin) terminal.print(phrase('cli.accountAdded', { login }));
    else terminal.print(phrase('cli.accountAddedWithPassword', { login, password }));
  });
}

function listAccounts(options: CommonOptions & { json?: boolean }): Promise<void> {
  return withRuntime(options, async ({ runtime, terminal }) => {
    const users = await runtime.accounts.list();
    if (options.json) return terminal.printJson({ users });
    terminal.printTable([
      [phrase('cli.heading.login'), phrase('cli.heading.groups'), phrase('cli.heading.tokens')],
      ...users.map(({ login, groups, tokens }) => [login, groups.join(','), tokens.join(',')]),
    ]);
  });
}

function removeAccount(login: string, options: CommonOptions): Promise<void> {
  return withRuntime(options, async ({ runtime, terminal }) => {
    await runtime.accounts.remove(login);
    terminal.print(phrase('cli.accountRemoved', { login }));
  });
}

async function changeTokens(
  { runtime: { accounts }, terminal }: CommandContext,
  login: string,
  { days, revoke }: TokenOptions,
): Promise<void> {
  if (days !== undefined && !(days > 0 && days < MOST_DAYS)) {
    throw new Failure('invalid_request', phrase('cli.invalidDays'));
  }
  if (!revoke) {
    const { secret } = await accounts.issueToken(login, 'api', days && days * DAY_SECONDS);
    return terminal.print(secret);
  }
  const count = await accounts.revokeTokens(login, revoke === true ? undefined : revoke);
  if (count === 0) throw new Failure('not_found', phrase('cli.unknownToken', { login }));
  terminal.print(phrase('cli.tokensRevoked', { count }));
}

export function addUser(program: Command): void {
  const user = program.command('user').description('local accounts');

  commandOf(user, 'add <login>', 'add an account')
    .option('--groups <a,b>', 'its groups', commaList, [])
    .option('--password-stdin', 'read its password from standard input (default: make one, and print it)')
    .option('--replace', 'replace an existing account, ending its sessions and tokens')
    .action(addAccount);

  commandOf(user, 'list', 'list the accounts, with the ids of their API tokens')
    .option('--json', 'print JSON')
    .action(listAccounts);

  commandOf(user, 'remove <login>', 'remove an account, with its sessions and tokens').action(removeAccount);

  commandOf(user, 'token <login>', 'print a new API token, which is shown only once')
    .option('--days <days>', 'let it expire (default: never)', Number)
    .option('--revoke [id]', 'revoke one token instead, or all of them')
    .action((login: string, options: TokenOptions) =>
      withRuntime(options, (context) => changeTokens(context, login, options)),
    );
}
