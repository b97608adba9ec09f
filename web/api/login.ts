// Whom this page's requests are meant to come from. The server refuses them if they come from anybody else.
let expectation: { login: string; onRefused(): void } | undefined;

export function expectLogin(login: string, onRefused: () => void): void {
  expectation = { login, onRefused };
}

export function loginHeaders(): Record<string, string> {
  return expectation ? { 'X-Qgs-Actions-User': encodeURIComponent(expectation.login) } : {};
}

export function noteStatus(status: number): void {
  if (status === 401) expectation?.onRefused();
}
