/** Finds where our library supplies a routine that the user seems to have written in CAL, but gave no ENTRY. */
import type { ObjectModule } from '../../base/formats/object-module.js';
import { PARCELS_PER_WORD } from '../../base/isa/address.js';
import type { Diagnostic, Span } from '../../base/source/diagnostics.js';

/** `linked` are all the modules of a program. */
export function namesakeWarnings(linked: readonly ObjectModule[]): Diagnostic[] {
  const supplied = linked.filter(({ isSupplied }) => isSupplied);
  const modules = linked.filter(({ isSupplied }) => !isSupplied);
  const wanted = new Set(modules.flatMap(({ externals }) => externals));
  const names = supplied.flatMap(({ entries }) => entries.map(({ name }) => name));
  return names
    .filter((name) => wanted.has(name))
    .flatMap((name) => {
      const found = modules.flatMap((module) => namesake(module, name) ?? []).at(0);
      if (found === undefined) {
        return [];
      }
      const message = `${found.what} lacks an ENTRY, so the library's ${name} was linked in its place`;
      const notes = [{ message: `To have yours called, say ENTRY ${name} in its module.` }];
      return { severity: 'warning', message, span: found.span, notes };
    });
}

/** A label of code or, since an object file keeps no labels, a module with that name. */
function namesake(module: ObjectModule, name: string): { what: string; span?: Span } | undefined {
  const { symbols, blocks, file } = module;
  for (const { name: label, unit, block, value, variable } of symbols) {
    const isNamed = label.replace(/^\/.*\//, '').toUpperCase() === name;
    if (isNamed && block !== undefined && variable === undefined) {
      const parcel = Number(value) * (unit === 'word' ? PARCELS_PER_WORD : 1);
      const span = blocks[block].lines.get(parcel);
      if (span !== undefined) {
        return { what: `the label ${label}`, span };
      }
    }
  }
  const where = file === undefined ? '' : ` in ${file}`;
  return module.name.toUpperCase() === name ? { what: `the module ${name}${where}` } : undefined;
}
