/** The machine in one CP: what is issuing, the diagram, the plan of the cabinet, and the contents. */
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { grouped } from '../../src/base/source/wording.js';
import type { Scene } from '../../src/workbench/views/scene.js';
import { hasEnded, litLines, pause } from '../state.js';
import { Swatch } from '../timeline/swatch.js';
import { ContentsTables } from './contents-tables.js';
import { Diagram } from './diagram.js';
import { Plan } from './plan.js';
import { Transport } from './transport.js';

function Issue({ scene: { clock, issuing, next } }: { scene: Scene }): JSX.Element {
  const offset = clock - (next?.clock ?? 0);
  const wait = next?.waits.find(({ from, to }) => offset >= from && offset < to);
  useEffect(() => {
    litLines.value = { blamed: wait?.blamedLine };
    return () => (litLines.value = {});
  }, [wait?.blamedLine]);

  let now = <>{hasEnded.value ? 'The program has ended.' : 'Nothing issues.'}</>;
  if (issuing !== undefined) {
    now = (
      <>
        <code>{issuing.text}</code> ({issuing.place}) issues.
      </>
    );
  } else if (wait !== undefined) {
    now = (
      <>
        <Swatch cause={wait.cause} />: a wait of {wait.explanation}.
      </>
    );
  }
  return (
    <dl class="issue" aria-live="polite">
      <dt>CP {grouped(clock)}</dt>
      <dd>{now}</dd>
      <dt>Next</dt>
      <dd>
        {next && (
          <>
            <code>{next.text}</code> ({next.place}), in CP {grouped(next.clock)}
          </>
        )}
      </dd>
    </dl>
  );
}

export function MachineView(): JSX.Element | null {
  const scene = pause.value?.scene;
  if (scene === undefined) {
    return null;
  }
  return (
    <div class="machine">
      <Transport />
      <div class="machine-body">
        <div class="now">
          <Issue scene={scene} />
          <Plan scene={scene} />
        </div>
        <Diagram scene={scene} />
        <ContentsTables scene={scene} />
      </div>
    </div>
  );
}
