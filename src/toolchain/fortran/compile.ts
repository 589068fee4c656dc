/**
 * The FORTRAN 77 compiler: source text to CAL.
 *
 *     front/   reads and checks the source, and makes the typed form of program.ts
 *     lower/   turns that into steps over machine words
 *     ir/      those steps, and what is done to loops
 *     vector/  turns loops into vector code
 *     code/    picks instructions, orders them, and gives them registers
 *
 * interfaces/ then compares the units of a whole build with one another.
 */
import { LARGEST_PROGRAM, type RoutineShape } from '../../base/formats/program.js';
import { type Diagnostic, hasErrors, sizeErrors } from '../../base/source/diagnostics.js';
import type { SourceFile } from '../../base/source/text.js';
import { grouped } from '../../base/source/wording.js';
import type { CalModule } from './code/lines.js';
import { moduleOf } from './code/module.js';
import { routineOf, type VariablePlace, variablesOf } from './code/symbols.js';
import { analyse } from './front/analyse.js';
import { escapingVariables } from './lower/escapes.js';
import type { Lowering } from './lower/lowering.js';
import { smallRoutinesIn } from './lower/small-routines.js';
import { lowerUnit } from './lower/statements.js';
import type { FortranOptions } from './options.js';
import type { Area, Outline, Unit } from './program.js';
import { vectorize } from './vector/vectorize.js';
import type { LoopVerdict } from './vector/verdicts.js';

export interface CompiledUnit extends Pick<Unit, 'span' | 'entries'> {
  cal: CalModule;
  routine: RoutineShape;
  variables: VariablePlace[];
  loops: LoopVerdict[];
}

export interface Compilation {
  /** None if there were errors. Each is made when it is asked for, so that the last one can be let go. */
  units: Iterable<CompiledUnit>;
  /** For the checks that need all the files of a build. */
  outlines: Outline[];
  diagnostics: Diagnostic[];
}

export function compileToCal(file: SourceFile, options: FortranOptions = {}): Compilation {
  const tooLong = sizeErrors(file);
  const { units: checked, diagnostics } =
    tooLong.length > 0 ? { units: [], diagnostics: tooLong } : analyse(file, options);
  diagnostics.push(...(hasErrors(diagnostics) ? [] : storageErrors(checked)));
  const units = hasErrors(diagnostics) ? [] : checked;
  return { units: compiled(units, options), outlines: units.map(outlineOf), diagnostics };
}

function outlineOf({ name, entries, variables, calls, intrinsics }: Unit): Outline {
  return { name, entries, variables, calls, intrinsics };
}

function* compiled(units: readonly Unit[], options: FortranOptions): Generator<CompiledUnit> {
  const inlines = options.inline !== false && options.optimize !== false && !options.checkBounds;
  const smallRoutines = smallRoutinesIn(inlines ? units : []);
  const escaping = escapingVariables(units);
  for (const unit of units) {
    yield compileUnit(lowerUnit(unit, options, smallRoutines(unit), escaping));
  }
}

function compileUnit(lowering: Lowering): CompiledUnit {
  const { span, entries } = lowering.unit;
  const loops = vectorize(lowering);
  const cal = moduleOf(lowering);
  const [routine, variables] = [routineOf(lowering), variablesOf(lowering)];
  return { span, entries, cal, loops, routine, variables };
}

function storageErrors(units: readonly Unit[]): Diagnostic[] {
  const errors: Diagnostic[] = [];
  const sizes = new Map<Area | string, number>();
  let largest = { words: 0, name: '', span: units.at(0)?.span };
  for (const { variables, span } of units) {
    for (const { name, storage } of variables) {
      const area = storage?.area;
      if (area === undefined) {
        continue;
      }
      const key = area.commonName ?? area;
      sizes.set(key, Math.max(sizes.get(key) ?? 0, area.words));
      largest =
        area.words > largest.words
          ? {
              words: area.words,
              name: area.commonName === undefined ? name : `COMMON /${area.commonName}/`,
              span,
            }
          : largest;
      if (area.commonName === '' && area.initial.size > 0 && errors.length === 0) {
        errors.push({
          severity: 'error',
          message: 'DATA cannot give values to blank COMMON; give the block a name',
          span,
          notes: [],
        });
      }
    }
  }

  const words = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  if (words > LARGEST_PROGRAM) {
    const message = `the program's data needs ${grouped(words)} words, and a CRAY-1 has ${grouped(LARGEST_PROGRAM)}`;
    errors.push({
      severity: 'error',
      message,
      span: largest.span,
      notes: [{ message: `${largest.name} takes ${grouped(largest.words)} of them.` }],
    });
  }
  return errors;
}
