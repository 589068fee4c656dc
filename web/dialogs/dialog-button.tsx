/** A button that opens a modal dialog of the same name. The browser keeps the focus in it, and Escape closes it. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

interface Props {
  name: string;
  children: (close: () => void) => JSX.Element;
}

export function DialogButton({ name, children }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const isOpen = useSignal(false);
  const close = (): void => dialog.current?.close();
  useLayoutEffect(() => void (isOpen.value && dialog.current?.showModal()), [isOpen.value]);

  return (
    <>
      <button aria-haspopup="dialog" onClick={() => (isOpen.value = true)}>
        {name}
      </button>
      {isOpen.value && (
        <dialog
          ref={dialog}
          aria-label={name}
          onClose={() => (isOpen.value = false)}
          onPointerDown={({ target }) => target === dialog.current && close()}
        >
          <div class="dialog-bar">
            <h2>{name}</h2>
            <button onClick={close}>Close</button>
          </div>
          <div class="dialog-body">{children(close)}</div>
        </dialog>
      )}
    </>
  );
}
