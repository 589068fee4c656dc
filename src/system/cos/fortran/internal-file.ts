/** A character variable as a file of one record, or an array as a record to each element. */
import { COST, type Meter } from '../meter.js';
import { saveFields, type Undo } from '../undo.js';
import { Condition } from './conditions.js';
import type { Lines } from './transfer.js';
import type { Variable } from './variable.js';

export class InternalFile implements Lines {
  record = 1;

  private readonly variable: Variable;
  private recordsPassed = 0;

  constructor(variable: Variable) {
    this.variable = variable;
  }

  get meter(): Meter {
    return this.variable.meter;
  }

  get longestLine(): number {
    return this.variable.length;
  }

  readLine(): string {
    this.meter.mayPause();
    this.meter.spend(COST.record);
    this.record = this.recordsPassed + 1;
    if (this.record > this.variable.count) {
      throw new Condition('endOfFile', 'end of file');
    }
    return this.variable.element(this.recordsPassed++).text();
  }

  writeLine(line: string): void {
    if (this.record > this.variable.count) {
      throw new Condition('noSuchRecord', 'the file has no more records');
    }
    this.variable.element(this.recordsPassed++).setText(line);
    this.record++;
  }

  save(): Undo {
    return saveFields(this);
  }
}
