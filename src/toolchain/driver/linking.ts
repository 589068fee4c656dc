/** Links modules with the run-time library. It stands apart from the compiler, which CAL does not need. */
import type { ObjectModule } from '../../base/formats/object-module.js';
import { runtimeModules, withoutSource } from '../fortran/runtime.js';
import { link, type LinkResult } from '../linker/link.js';

/** The modules of one source, object or library. */
export interface Unit {
  isLibrary: boolean;
  modules: readonly ObjectModule[];
}

/** Links the modules in the order given, and after them what they need from the libraries. */
export function linkUnits(units: readonly Unit[]): LinkResult {
  const modulesOf = (isLibrary: boolean): ObjectModule[] =>
    units.filter((unit) => unit.isLibrary === isLibrary).flatMap(({ modules }) => modules);
  const [own, members] = [modulesOf(false), modulesOf(true)];
  return link(own, [...members, ...fortranLibrary([...own, ...members])]);
}

/** The members that the modules need. */
export function fortranLibrary(modules: readonly ObjectModule[]): ObjectModule[] {
  const defined = new Set(modules.flatMap(({ entries }) => entries.map(({ name }) => name)));
  const wanted = modules.flatMap(({ externals }) => externals.filter((name) => !defined.has(name)));
  const needed = wanted.length === 0 ? [] : runtimeModules(wanted);
  return needed.map((module) => ({ ...withoutSource(module), isSupplied: true }));
}
