// A device of your own: a slow multiplier on channels 4 and 5. Run it with: node examples/device.js
import { assemble, link, loadProgram, Machine } from 'cray1';

const multiplier = {
  // The processor has sent a transfer on channel 5. Think for 1000 clock periods.
  receive(words, port) {
    this.product = words.reduce((product, word) => product * word);
    port.wakeAt(port.clock + 1000);
  },
  // Answer on channel 4.
  wake(port) {
    port.send([this.product]);
  },
};

const DRIVER = `
         A1        5               ; send the two factors
         A2        FACTORS+2
         CL,A1     A2
         A2        FACTORS
         CA,A1     A2
         A1        4               ; ask for one word back
         A2        PRODUCT+1
         CL,A1     A2
         A2        PRODUCT
         CA,A1     A2
WAIT     A2        CI              ; the lowest channel that has finished
         A0        A2-A1
         JAN       WAIT
         S1        PRODUCT,0
         EX
FACTORS  CON       6,7
PRODUCT  BSS       1
`;

const machine = new Machine();
machine.attach(4, multiplier);
loadProgram(machine, link(assemble(DRIVER).modules).program);
machine.registers.monitorMode = true; // only a monitor may start a channel

const { clocks } = machine.run({ stopAtExchange: true });
console.log(`The device answered ${machine.registers.s[1]}, by clock period ${clocks}`);
