import { remediesOf } from '../../common/citing.ts';
import type { Reader } from '../../messages/language.ts';
import type { Wording } from '../../messages/phrase.ts';
import { render } from '../../messages/render.ts';
import type { Report, Violation } from './report.ts';

function renderViolation(violation: Violation<Wording>, reader: Reader): Violation {
  const { label, description, ids, examples } = violation;
  return {
    ...violation,
    ...remediesOf(label, ...examples.map(({ reason }) => reason)),
    label: render(label, reader),
    description: description && render(description, reader),
    ids: ids.map((id) => render(id, reader)),
    examples: examples.map((example) => ({ ...example, reason: example.reason && render(example.reason, reader) })),
  };
}

/** A report that an earlier release has stored holds plain texts, which stay as they are. */
export function renderReport(report: Report<Wording>, reader: Reader): Report {
  const { violations, duplicates } = report;
  return {
    ...report,
    violations: violations.map((violation) => renderViolation(violation, reader)),
    duplicates: { ...duplicates, ids: duplicates.ids.map((id) => render(id, reader)) },
  };
}
