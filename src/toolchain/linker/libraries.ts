/** Picks the members of the libraries that a program needs. */
import type { ObjectModule } from '../../base/formats/object-module.js';

/**
 * Any member may need any other, whatever their order. Where several have an entry point, the first
 * is taken. Those that are needed keep the order that they have in the libraries.
 */
export function neededMembers(
  modules: readonly ObjectModule[],
  members: readonly ObjectModule[],
): ObjectModule[] {
  const providers = new Map<string, ObjectModule>();
  for (const member of members.toReversed()) {
    member.entries.forEach(({ name }) => providers.set(name, member));
  }

  // A loop over a Set also visits what is added during the loop.
  const loaded = new Set(modules);
  const defined = new Set(modules.flatMap(({ entries }) => entries.map(({ name }) => name)));
  for (const { externals } of loaded) {
    for (const name of externals) {
      const provider = defined.has(name) ? undefined : providers.get(name);
      if (provider !== undefined) {
        loaded.add(provider);
        provider.entries.forEach((entry) => defined.add(entry.name));
      }
    }
  }
  return members.filter((member) => loaded.has(member));
}
