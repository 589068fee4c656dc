import { Shell } from '../../src/inspect/debugger/commands/shell.js';
import { Debugger } from '../../src/inspect/debugger/debugger.js';
import { Job } from '../../src/system/cos/job.js';
import { buildOrThrow } from '../../src/toolchain/driver/build.js';

/** The debugger on a CAL source, or on files. `ask` obeys commands, and returns what the last one said. */
export function debugging(text, options = {}) {
  const files = Array.isArray(text) ? text : [{ name: 'test.cal', text }];
  const { program } = buildOrThrow(files, options);
  const output = [];
  let said = [];
  const target = new Debugger({
    open(isReplaying) {
      const print = (line) => isReplaying() || output.push(line);
      const job = new Job(program, { print, log: print }, { memoryWords: 1 << 18, ...options });
      return { machine: job.machine, programs: [program], run: (limits) => job.run(limits) };
    },
    isInterrupted: async () => false,
  });
  const shell = new Shell({
    debugger: target,
    style: { width: 80 },
    say: (...lines) => said.push(...lines),
    verdict: {},
  });

  async function ask(...commands) {
    for (const command of commands) {
      said = [];
      await shell.execute(command);
    }
    return said.join('\n');
  }
  return { ask, output, shell, target, machine: target.view.machine };
}
