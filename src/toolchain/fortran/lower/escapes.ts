/**
 * Escape analysis: which variables may have had their address kept by another routine. Such a
 * variable may be read or changed at any later call, even one that does not name it. The standard
 * forbids that, but SPICE's storage manager and many an ENTRY rely on it.
 *
 * A routine in another file may keep any address. One in this file may if it has an ENTRY, which
 * can use the arguments of an earlier call, or if it passes the address on to one that may.
 */
import type { Unit, Variable } from '../program.js';

export function escapingVariables(units: readonly Unit[]): Set<Variable> {
  const dummiesByName = new Map(
    units
      .filter(({ entries }) => entries.length === 1)
      .map(({ name, entries }) => [name, entries[0].parameters]),
  );
  const escaping = new Set<Variable>();
  const actualsByDummy = new Map<Variable, Variable[]>();

  for (const { procedure, args } of units.flatMap(({ calls }) => calls)) {
    const dummies = typeof procedure === 'string' ? dummiesByName.get(procedure) : undefined;
    args.forEach(({ value }, place) => {
      const dummy = dummies?.at(place);
      if (value.kind !== 'reference') {
        return;
      }
      if (dummy === undefined) {
        escaping.add(value.variable);
      } else {
        const actuals = actualsByDummy.get(dummy) ?? [];
        actuals.push(value.variable);
        actualsByDummy.set(dummy, actuals);
      }
    });
  }

  // A loop over a Set also visits what is added during the loop.
  for (const variable of escaping) {
    actualsByDummy.get(variable)?.forEach((actual) => escaping.add(actual));
  }
  return escaping;
}
