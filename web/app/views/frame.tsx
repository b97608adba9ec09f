import type { ComponentChildren, VNode } from 'preact';
import type { ProjectView } from '../../../src/http/map/project-view.ts';
import { withQuery } from '../../api/requests.ts';
import { say } from '../words.ts';

/** A language that the address asks for goes along to the other pages. */
function inSameLanguage(href: string): string {
  return withQuery(href, { lang: new URLSearchParams(location.search).get('lang') });
}

function TopBar({ project: { title, user, links } }: { project: ProjectView }): VNode {
  return (
    <header class="bar">
      <a href={inSameLanguage(links.home)}>{say('site.projects')}</a>
      <h1>{title}</h1>
      <nav aria-label={user.login}>
        {user.authenticated ? (
          <>
            <span class="login">{user.login}</span>
            <form method="post" action={inSameLanguage(links.logout)}>
              <button type="submit">{say('site.logOut')}</button>
            </form>
          </>
        ) : (
          <a href={inSameLanguage(links.login)}>{say('site.logIn')}</a>
        )}
      </nav>
    </header>
  );
}

/** OpenLayers, the bubbles and the import panel fill their own elements. */
export function Frame({ project, sidebar }: { project: ProjectView; sidebar?: ComponentChildren }): VNode {
  return (
    <>
      <TopBar project={project} />
      {sidebar}
      <main class="stage">
        <div id="map" tabIndex={0} role="application" aria-label={say('page.map')} />
        <div id="message" class="messages" aria-live="polite" />
      </main>
      <div id="import-panel" class="import-panel" hidden />
      <div id="import-grid" class="import-grid" />
    </>
  );
}
