import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

export function KeyForm({ isWrong, onKey }: { isWrong: boolean; onKey: (key: string) => void }): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);
  const submit = (event: Event): void => {
    event.preventDefault();
    onKey(field.current?.value.trim() ?? '');
  };
  return (
    <form class="card key" onSubmit={submit}>
      <p class="fault" role="alert">
        {isWrong ? 'That key was not accepted.' : 'This service needs an API key.'}
      </p>
      <div class="row">
        <label>
          API key <input ref={field} type="password" autocomplete="off" required pattern="\s*[!-~]+\s*" />
        </label>
        <button class="primary">Use this key</button>
        <span class="hint">It is kept until you leave the page.</span>
      </div>
    </form>
  );
}
