/** How the host's part of a job is saved, so that a debugger can go back. */

/** Puts things back as they were when it was made. */
export type Undo = () => void;

/** Enough to save an object whose fields are replaced, and never changed in place. */
export function saveFields(object: object): Undo {
  const fields = { ...object };
  return () => {
    // A field that has never been set is not yet a property, and so was not copied.
    const unset = Object.keys(object).map((name) => [name, undefined]);
    Object.assign(object, Object.fromEntries(unset), fields);
  };
}

export function allOf(undos: readonly (Undo | undefined)[]): Undo {
  return () => undos.forEach((undo) => undo?.());
}
