// Small random changes to good input: of bytes, of the words of a text, and of the values of a tree.
const ODD_CHARACTERS = [...'()*/,=:.\'"!&#$%@_+-<>\\;\t\n\r \x00019HEDOXé“\u00a0\x1a'];
const ODD_NUMBERS = [
  '0',
  '1',
  '-1',
  '63',
  '64',
  '65',
  '4194304',
  '2147483648',
  '9'.repeat(25),
  '1E9999',
];
const ODD_VALUES = [
  0,
  -1,
  0.5,
  2 ** 40,
  NaN,
  Infinity,
  1n,
  -1n,
  '',
  'x',
  true,
  null,
  [],
  {},
  undefined,
];

function severalTimes(random, value, change) {
  const count = random.pick([1, 1, 2, 3, 6]);
  return Array.from({ length: count }).reduce(change, value);
}

export function mutateText(random, sample) {
  const words = sample.match(/[\w$%@]+/g) ?? ['A'];
  const lines = sample.split(/(?<=\n)/);
  const onLine = (change) => (text) => {
    const parts = text.split(/(?<=\n)/);
    const at = random.below(parts.length);
    return parts.with(at, change(parts[at])).join('');
  };
  const onMatch = (pattern, choices) => (text) => {
    const at = random.below(text.length);
    return text.slice(0, at) + text.slice(at).replace(pattern, () => random.pick(choices));
  };
  const changes = [
    onMatch(/[^]{0,2}/, [...ODD_CHARACTERS, '', '', '']),
    onMatch(/^/, ODD_CHARACTERS),
    onMatch(/[\w$%@]+/, words),
    onMatch(/[\w$%@]+/, words),
    onMatch(/\b\d+/, ODD_NUMBERS),
    onLine(() => ''),
    onLine((line) => line + random.pick(lines)),
    onLine((line) => line.slice(0, random.below(line.length)) + random.pick(lines).trimStart()),
  ];
  return severalTimes(random, sample, (text) => random.pick(changes)(text));
}

export function mutateBytes(random, sample) {
  return severalTimes(random, Uint8Array.from(sample), (bytes) => {
    // The headers are near the start, and most of the rest is mere data.
    const at = random.below(random.chance(0.5) ? Math.min(400, bytes.length) : bytes.length);
    const word = at & ~7;
    const from = random.below(bytes.length) & ~7;
    const changes = [
      () => bytes.fill(bytes[at] ^ (1 << random.below(8)), at, at + 1),
      () => bytes.fill(bytes[at] ^ (1 << random.below(8)), at, at + 1),
      () => bytes.fill(random.pick([0, 0xff, random.below(256)]), at, at + random.between(1, 8)),
      () => bytes.copyWithin(word, from, from + 8),
      () => bytes.copyWithin(word, word + 8),
      () => bytes.subarray(0, random.pick([at, word])),
    ];
    return random.pick(changes)();
  });
}

/** Gives one value somewhere in the tree an odd one. The sample is left as it is. */
export function mutateTree(random, sample) {
  const keys = typeof sample === 'object' && sample !== null ? Object.keys(sample) : [];
  if (keys.length === 0 || random.chance(0.05)) {
    return random.pick(ODD_VALUES);
  }
  const key = random.pick(keys);
  const copy = Array.isArray(sample) ? [...sample] : { ...sample };
  return Object.assign(copy, { [key]: mutateTree(random, sample[key]) });
}
