import type { ComponentChildren, VNode } from 'preact';
import type { ProjectView } from '../../../src/http/map/project-view.ts';
import { withQuery } from '../../api/requests.ts';
import { hasSessionEnded, LoginLink } from '../login-watch.tsx';
import { say } from '../words.ts';

/** A language that the address asks for goes along to the other pages. */
function inSameLanguage(href: string): string {
  return withQuery(href, { lang: new URLSearchParams(location.search).get('lang') });
}

function TopBar({ project }: { project: ProjectView }): VNode {
  const { title, user, links } = project;
  const isLoggedIn = user.authenticated && !hasSessionEnded.value;
  return (
    <header class="bar">
      <a href={inSameLanguage(links.home)}>{say('site.projects')}</a>
      <h1>{title}</h1>
      <nav aria-label={isLoggedIn ? user.login : say('site.logIn')}>
        {isLoggedIn ? (
          <>
            <a href={inSameLanguage(links.jobs)}>{say('site.jobs')}</a>
            <span class="login">{user.login}</span>
            {project.hasOwnLogin && (
              <form method="post" action={inSameLanguage(links.logout)}>
                <button type="submit">{say('site.logOut')}</button>
              </form>
            )}
          </>
        ) : (
          <LoginLink project={project} />
        )}
      </nav>
    </header>
  );
}

interface Props {
  project: ProjectView;
  sidebar?: ComponentChildren;
  table?: ComponentChildren;
}

/** OpenLayers, the bubbles and the import panel fill their own elements. */
export function Frame({ project, sidebar, table }: Props): VNode {
  return (
    <>
      <TopBar project={project} />
      {sidebar}
      <main class="stage">
        <div id="map" tabIndex={0} role="application" aria-label={say('page.map')} />
        <div id="message" class="messages" aria-live="polite" />
      </main>
      {table}
      <div id="import-panel" class="import-panel" hidden />
      <div id="import-grid" class="import-grid" />
    </>
  );
}
