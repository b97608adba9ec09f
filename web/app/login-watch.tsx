import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import type { ProjectView } from '../../src/http/map/project-view.ts';
import { expectLogin } from '../api/login.ts';
import { withQuery } from '../api/requests.ts';
import type { Page } from './page.ts';
import { say } from './words.ts';

/** The page was opened by a user whom the server no longer knows. */
export const hasSessionEnded = signal(false);

/** It leads back to the view as it is when the link is used. */
export function LoginLink({ project }: { project: ProjectView }): VNode | null {
  if (!project.hasOwnLogin) return null;
  const href = (): string => {
    const lang = new URLSearchParams(location.search).get('lang');
    return withQuery(project.links.login, { next: location.pathname + location.search, lang });
  };
  const update = ({ currentTarget }: Event): void => {
    (currentTarget as HTMLAnchorElement).href = href();
  };
  return (
    <a href={href()} onPointerDown={update} onClick={update}>
      {say('site.logIn')}
    </a>
  );
}

/** The server refuses what the page sends once the session has ended. This says so, as early as it can be known. */
export function watchLogin({ project, api, messages }: Page, onReturn: () => void): void {
  if (!project.user.authenticated) return;
  let notice: HTMLElement | undefined;
  expectLogin(project.user.login, () => {
    hasSessionEnded.value = true;
    const content = (
      <>
        {say('site.sessionEnded')} <LoginLink project={project} />
      </>
    );
    notice ??= messages.add('warning', content, { closable: false });
  });

  // The session may have ended while the user was away, or they may have logged in again in another tab.
  document.addEventListener('visibilitychange', async () => {
    if (document.hidden || !(await api.isStillLoggedIn()) || !hasSessionEnded.value) return;
    hasSessionEnded.value = false;
    notice?.remove();
    notice = undefined;
    onReturn();
  });
}
