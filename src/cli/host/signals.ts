/** What must be put in order if the command is ended from outside, as by `timeout` or a closed terminal. */

const SIGNALS = ['SIGTERM', 'SIGHUP'] as const;
const cleanUps: (() => void)[] = [];

export function onTermination(cleanUp: () => void): void {
  if (cleanUps.push(cleanUp) > 1) {
    return;
  }
  for (const signal of SIGNALS) {
    process.once(signal, () => {
      try {
        cleanUps.forEach((each) => each());
      } finally {
        // With its listener gone, the signal ends the process as it would have.
        process.kill(process.pid, signal);
      }
    });
  }
}
