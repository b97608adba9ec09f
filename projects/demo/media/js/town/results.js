// An editor's script, as one would write it for Lizmap: it says in the tab's title what the last action found.
const pageTitle = document.title;

lizMap.events.on({
  actionResultReceived({ action, features }) {
    document.title = `${action.title} (${features.length}) · ${pageTitle}`;
  },
});
