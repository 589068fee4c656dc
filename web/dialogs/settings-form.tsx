/** The machine, the job and the compiler. They belong to the program, and take effect at the next run. */
import type { JSX } from 'preact';
import { type Choice, CHOICES, LONGEST_TEXT_SETTING } from '../../src/workbench/storage/work.js';
import { editSettings } from '../keeping.js';
import { work } from '../state.js';

/** `names` are those of the values in CHOICES. */
function Pick(props: { name: Choice; label: string; names: string[] }): JSX.Element {
  const { name, label, names } = props;
  const values: readonly unknown[] = CHOICES[name];
  return (
    <label class="setting">
      {label}
      <select
        onChange={(event) => editSettings({ [name]: values[event.currentTarget.selectedIndex] })}
      >
        {names.map((text, n) => (
          <option selected={values[n] === work.value.settings[name]}>{text}</option>
        ))}
      </select>
    </label>
  );
}

function Switch({ name, label }: { name: Choice; label: string }): JSX.Element {
  return (
    <label class="switch">
      <input
        type="checkbox"
        checked={work.value.settings[name] === true}
        onChange={(event) => editSettings({ [name]: event.currentTarget.checked })}
      />
      {label}
    </label>
  );
}

export function SettingsForm(): JSX.Element {
  return (
    <div class="settings">
      <fieldset>
        <legend>The machine and the job</legend>
        <Pick name="memoryWords" label="Words of memory" names={['1M', '512K', '256K']} />
        <Pick name="banks" label="Memory banks" names={['16', '8']} />
        <label class="setting">
          Arguments
          <input
            placeholder="I=A O=B"
            maxLength={LONGEST_TEXT_SETTING}
            value={work.value.settings.args}
            onInput={(event) => editSettings({ args: event.currentTarget.value })}
          />
        </label>
        <Switch name="bare" label="No COS: any EX ends the program" />
      </fieldset>
      <fieldset>
        <legend>FORTRAN</legend>
        <Switch name="optimize" label="Optimize" />
        <Switch name="vector" label="Vectorize loops" />
        <Switch name="reassociate" label="Let a sum be added in another order" />
        <Switch name="inline" label="Inline small routines" />
        <Switch name="checkBounds" label="Check subscripts" />
        <Switch name="floatingTraps" label="Abort on a floating-point error" />
        <Pick name="double" label="DOUBLE PRECISION" names={['Two words', 'The same as REAL']} />
        <Pick name="integerBits" label="Integer arithmetic" names={['64 bits', '46 bits']} />
      </fieldset>
    </div>
  );
}
