import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Button } from './controls.tsx';

export interface DialogProps {
  title: string;
  /** The labels of its two buttons. */
  agree: string;
  decline: string;
  /** Gets the values of its fields if the user agreed. */
  onClose(answer: FormData | undefined): void;
  children: ComponentChildren;
}

/** A modal question, open for as long as it is rendered. */
export function Dialog({ title, agree, decline, onClose, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const answer = (): void => {
    const hasAgreed = dialog.current?.returnValue === 'yes';
    onClose(hasAgreed && form.current ? new FormData(form.current) : undefined);
  };
  return (
    // Escape closes the dialog, and must not also close what lies under it.
    <dialog ref={dialog} aria-label={title} onClose={answer} onKeyDown={(event) => event.stopPropagation()}>
      <form ref={form} method="dialog" class="form">
        <h2>{title}</h2>
        {children}
        <div class="buttons">
          <Button onClick={() => dialog.current?.close()}>{decline}</Button>
          <button type="submit" class="primary" value="yes">
            {agree}
          </button>
        </div>
      </form>
    </dialog>
  );
}
