import type { ComponentChildren, JSX } from 'preact';
import icon from '../icon.svg';
import type { Session } from '../use-session.ts';

export function Masthead({
  session,
  children,
}: {
  session: Session;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <header class="masthead">
      <img src={icon} alt="" width="26" height="26" />
      <h1>Correlation Stress</h1>
      <a href="docs">API docs</a>
      {session.lastChange && <button onClick={session.undo}>Undo {session.lastChange}</button>}
      {children}
    </header>
  );
}
