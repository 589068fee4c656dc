/** What follows the options in each command's help. */
import type { Command } from 'commander';

const EXAMPLES: Readonly<Record<string, string>> = {
  cray1: `
Examples:
  cray1 run sum.cal --profile
  cray1 run program.f
  cray1 ui
  cray1 help run`,

  run: `
Examples:
  cray1 run hello.cal
  cray1 run linpack.f --double=real
  cray1 run main.cal subroutines.cal --json report.json
  cray1 run copyf.abs --dataset A=in.txt --dataset B=out.txt -- I=A O=B
  cray1 run loop.cal --profile
  cray1 run loop.cal --timeline --from LOOP#3 --count 12
  cray1 run loop.cal --timeline loop.svg --vcd loop.vcd --from 5000 --to 5400

Exit status:
  0  the program ended normally       3  errors in the source, or at link time
  1  it aborted                       4  --max-clocks was reached
  2  bad usage, or a file that cannot be read or written`,

  asm: `
Examples:
  cray1 asm main.cal subs.cal
  cray1 asm main.cal -l main.lst`,

  compile: `
Examples:
  cray1 compile program.f --report
  cray1 compile -S program.f -o -`,

  link: `
Examples:
  cray1 link main.obj my.lib -m main.map
  cray1 link main.cal subs.cal --format hex --bootable`,

  lib: `
Examples:
  cray1 lib subs.cal -o my.lib
  cray1 lib my.lib`,

  disasm: `
Examples:
  cray1 disasm main.abs
  cray1 disasm main.bin --origin 0 --all -o again.cal`,

  debug: `
Examples:
  cray1 debug sum.cal
  printf 'break LOOP if A1 == 3\\nrun\\nassert S1 == 5044\\n' | cray1 debug sum.cal
  cray1 debug --boot --cards job.cal

Exit status:
  1  an assert failed, or the program aborted    2  a command of the script failed`,

  boot: `
Examples:
  cray1 boot                                  the monitor, with example jobs on a scratch disk
  echo 'run primes' | cray1 boot              shuts down when the input and the jobs have ended
  cray1 boot --cards a.cal --cards b.cal      two jobs from the card reader
  cray1 boot --disk pack.dd19 --store a.cal   keep a job on a disk
  cray1 boot --front-end 5050                 take jobs from cray1 submit`,

  ui: `
Example:
  cray1 ui --port 8080 --no-open`,

  float: `
A number is decimal (-1.5E300), a Cray word (22 octal digits, 0o... or 0x...), or the bits of an
IEEE double (ieee:3FB999999999999A).

The operations are add, subtract, multiply (*F), multiply-rounded (*R, as FORTRAN does),
multiply-half (*H), divide (the manual's order), divide-fortran and reciprocal.

Examples:
  cray1 float 0.1 0x4001800000000000
  cray1 float add 1 1E-14
  cray1 float 355 / 113`,

  submit: `
Example:
  cray1 submit 5050 job.cal     while cray1 boot --front-end 5050 is running`,

  dataset: `
Examples:
  cray1 dataset pack notes.txt -o notes.ds
  cray1 dataset list notes.ds
  cray1 dataset unpack notes.ds`,

  list: `
Example:
  cray1 dataset list notes.ds --records`,

  unpack: `
Examples:
  cray1 dataset unpack notes.ds -o notes.txt
  cray1 dataset unpack numbers.ds --as floats --file 1`,

  pack: `
Examples:
  cray1 dataset pack notes.txt -o notes.ds
  cray1 dataset pack numbers.txt --as floats -o numbers.ds`,
};

export function addExamples(command: Command): void {
  command.addHelpText('after', EXAMPLES[command.name()]);
  command.commands.forEach(addExamples);
}
