/**
 * The run-time library's CAL. Assembling all of it would slow every run, so a module is assembled
 * when a program first needs it.
 */
import arcsine from '../../../guest/fortran/arcsine.cal?raw';
import arctangent from '../../../guest/fortran/arctangent.cal?raw';
import blasMacros from '../../../guest/fortran/blas-macros.cal?raw';
import blasReduce from '../../../guest/fortran/blas-reduce.cal?raw';
import blasUpdate from '../../../guest/fortran/blas-update.cal?raw';
import character from '../../../guest/fortran/character.cal?raw';
import complex from '../../../guest/fortran/complex.cal?raw';
import doubleExponential from '../../../guest/fortran/double-exponential.cal?raw';
import doubleTrigonometric from '../../../guest/fortran/double-trigonometric.cal?raw';
import double from '../../../guest/fortran/double.cal?raw';
import elements from '../../../guest/fortran/elements.cal?raw';
import exponential from '../../../guest/fortran/exponential.cal?raw';
import integer from '../../../guest/fortran/integer.cal?raw';
import logarithm from '../../../guest/fortran/logarithm.cal?raw';
import macros from '../../../guest/fortran/macros.cal?raw';
import matrixMultiply from '../../../guest/fortran/matrix-multiply.cal?raw';
import real from '../../../guest/fortran/real.cal?raw';
import system from '../../../guest/fortran/system.cal?raw';
import trigonometric from '../../../guest/fortran/trigonometric.cal?raw';
import vectorExponential from '../../../guest/fortran/vector-exponential.cal?raw';
import vectorExtreme from '../../../guest/fortran/vector-extreme.cal?raw';
import vectorInteger from '../../../guest/fortran/vector-integer.cal?raw';
import vectorInverse from '../../../guest/fortran/vector-inverse.cal?raw';
import vectorMacros from '../../../guest/fortran/vector-macros.cal?raw';
import vectorPower from '../../../guest/fortran/vector-power.cal?raw';
import vectorReal from '../../../guest/fortran/vector-real.cal?raw';
import vectorSum from '../../../guest/fortran/vector-sum.cal?raw';
import vectorTrigonometric from '../../../guest/fortran/vector-trigonometric.cal?raw';
import wide from '../../../guest/fortran/wide.cal?raw';
import { assemble } from '../cal/assemble.js';
import type { ObjectModule } from '../../base/formats/object-module.js';
import { formatDiagnostic } from '../../base/source/diagnostics.js';

const LIBRARY_NAME = 'the FORTRAN library';

/** As one source, so that only a program which calls the BLAS pays for reading their macros. */
const blas = [blasMacros, blasReduce, blasUpdate].join('\n');

const SOURCES: readonly string[] = [
  arcsine,
  arctangent,
  blas,
  character,
  complex,
  doubleExponential,
  doubleTrigonometric,
  double,
  elements,
  exponential,
  integer,
  logarithm,
  matrixMultiply,
  real,
  system,
  trigonometric,
  vectorExponential,
  vectorExtreme,
  vectorInteger,
  vectorInverse,
  vectorPower,
  vectorReal,
  vectorSum,
  vectorTrigonometric,
  wide,
];

const MODULE = /^ +IDENT .*?^ +END\r?$/gms;

/** One module's source. */
export interface Member {
  text: string;
  /** What its file has outside any module: the macros that they share. */
  shared: string;
  externals: string[];
  module?: ObjectModule;
}

export function modulesOf(members: readonly Member[]): ObjectModule[] {
  assembleMembers(members.filter(({ module }) => module === undefined));
  return members.flatMap(({ module }) => module ?? []);
}

/** By entry point. */
export function indexLibrary(): Map<string, Member> {
  const index = new Map<string, Member>();
  for (const source of SOURCES) {
    const shared = source.replace(MODULE, '');
    for (const [text] of source.matchAll(MODULE)) {
      const member = { text, shared, externals: operandsOf('EXT', text) };
      operandsOf('ENTRY', text).forEach((name) => index.set(name, member));
    }
  }
  return index;
}

function operandsOf(operation: string, text: string): string[] {
  const lines = text.matchAll(new RegExp(`^ +${operation} +(\\S+)`, 'gm'));
  return [...lines].flatMap(([, operands]) => operands.split(','));
}

function assembleMembers(members: readonly Member[]): void {
  if (members.length === 0) {
    return;
  }
  const definitions = new Set([macros, vectorMacros, ...members.map(({ shared }) => shared)]);
  const { modules, diagnostics } = assemble(
    members.map(({ text }) => `${text}\n`).join(''),
    LIBRARY_NAME,
    { syntax: 'new', texts: [{ name: LIBRARY_NAME, text: [...definitions].join('\n') }] },
  );
  if (diagnostics.length > 0) {
    throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  }
  members.forEach((member, n) => (member.module = { ...modules[n], file: LIBRARY_NAME }));
}
