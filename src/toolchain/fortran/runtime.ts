/**
 * The FORTRAN run-time library.
 *
 *     link([...program, ...runtimeModules(['%SQRT'])]);
 */
import type { ObjectModule } from '../../base/formats/object-module.js';
import { indexLibrary, type Member, modulesOf } from './runtime-source.js';

let byEntry: Map<string, Member> | undefined;

/** The modules that define these entry points, and all that those need. Other names are ignored. */
export function runtimeModules(names: Iterable<string>): ObjectModule[] {
  const index = (byEntry ??= indexLibrary());
  const needed = new Set<Member>();
  const need = (name: string): void => {
    const member = index.get(name);
    if (member !== undefined && !needed.has(member)) {
      needed.add(member);
      member.externals.forEach(need);
    }
  };
  [...names].forEach(need);
  return modulesOf([...needed]);
}

/** With no lines, what happens in the library is put down to the statement that called it. */
export function withoutSource(module: ObjectModule): ObjectModule {
  const { blocks, entries, symbols } = module;
  return {
    ...module,
    blocks: blocks.map((block) => ({ ...block, lines: new Map() })),
    symbols: symbols.filter(({ name }) => entries.some((entry) => entry.name === name)),
  };
}
