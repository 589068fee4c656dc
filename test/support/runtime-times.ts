/** Times the library's routines in a loop, as a compiled program would call them. */
import { formatDiagnostic, runSource } from '../../src/index.js';

/** T01 gathers the CPs from each R to its result. Reading an element waits for its register. */
const timer = (name, count, isVector, operands) => `
 IDENT TIMER
 EXT ${name}
 S0 0
 T01 S0
 A1 0
NEXT B01 A1
 A6 ${count}
 VL A6
 A2 FIRST
 A0 A1+A2
 V1 ,A0,1
 A2 SECOND
 A0 A1+A2
 V2 ,A0,1
 A3 0
 S1 V1,A3
 S2 V2,A3
 S0 S1!S2
 S0 RT
 T02 S0
 R ${name}
 ${isVector ? 'S1 V1,A1' : ''}
 S0 S1
 S3 RT
 S4 T02
 S5 T01
 S3 S3-S4
 S5 S5+S3
 T01 S5
 A1 B01
 A2 ${count}
 A1 A1+A2
 A2 ${operands[0].length}
 A0 A1-A2
 JAM NEXT
 PRINTD T01
 STOP
FIRST BSS 0
${operands[0].map((word) => ` CON X'${word.toString(16)}`).join('\n')}
SECOND BSS 0
${(operands[1] ?? operands[0]).map((word) => ` CON X'${word.toString(16)}`).join('\n')}
 END
`;

/** The mean for an element. The operands are taken `count` at a time, and should divide evenly. */
export function clocksPerElement(name, count, operands) {
  const text = timer(name, count, name.startsWith('%V'), operands);
  const { output, problem } = runSource([{ name: 'timer.cal', text }], { maxClocks: 1e8 });
  if (problem !== undefined) {
    throw new Error(formatDiagnostic(problem));
  }
  return Number(output.match(/\d+\s*$/)[0]) / operands[0].length;
}
