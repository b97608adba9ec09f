import type { VNode } from 'preact';
import { Dialog } from '../../ui/dialog.tsx';
import type { Session } from '../session.ts';
import { say } from '../words.ts';

export function QuestionView({ session }: { session: Session }): VNode | null {
  const { question } = session.store.state.value;
  const { title, confirm } = session.target.action;
  const onClose = (answer: FormData | undefined): void => void session.answer(!!answer);
  if (!question) return null;
  if (question.about === 'import') {
    return (
      <Dialog title={title} agree={say('panel.import')} decline={say('browser.cancel')} onClose={onClose}>
        <p>{confirm}</p>
      </Dialog>
    );
  }
  if (question.about === 'delete') {
    return (
      <Dialog title={say('review.delete')} agree={say('review.delete')} decline={say('review.keep')} onClose={onClose}>
        <p>{say('review.deleteQuestion', { file: question.draft.file_name })}</p>
      </Dialog>
    );
  }
  return (
    <Dialog title={say('panel.undo')} agree={say('panel.undo')} decline={say('panel.keepImport')} onClose={onClose}>
      <p>{say('panel.undoQuestion', { file: question.fileName })}</p>
    </Dialog>
  );
}
