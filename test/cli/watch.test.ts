// The timeline, the profile and the traces of cray1 run. The program is the timing model's
// example 10, whose instructions issue 0, 1, 74 and 83 CPs after the first, in CP 49.
import { expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';

const { cray1, file, read } = commandInFolder();
const missed = file('missed.cal', cal('S1 /HS2', 'V0 ,A0,1', 'V1 S1*FV0', 'V3 V1+FV2', 'EX'));
const loop = file('loop.cal', cal('A1 2000000', 'L: A1 A1-1', 'A0 A1', 'JAN L', 'STOP'));
const linesOf = (name) => read(name).trimEnd().split('\n');

test('the timeline shows waits, a missed slot, results and a chain', () => {
  expect(cray1('run', '--timeline', missed, '--quiet', '--count', '4').stderr).toBe(`
 CP  Place   Instruction     |60    |80    |100  |120   |140   |160  |180
 49  line 1  S1 /HS2      I====
 50  line 2  V0 ,A0,1     I==######################
123  line 3  V1 S1*FV0    ....xxxxxxxxxxxxxxxxxxxxI==|#####################
132  line 4  V3 V1+FV2                             ..C==######################

. waiting   x waiting after a missed chain slot   I issue   = executing
# results streaming   C issue in a chain slot   | chain   (3 CPs a column)

123  line 3 waited 12 CPs for S1 from line 1; then 60 CPs for the last element of V0 from line 2: it
     missed V0's chain slot by 4 CPs, waiting for S1 from line 1
132  line 4 waited 8 CPs for the chain slot of V1 from line 3
`);
});

test('the picture is one SVG with a legend, a chain and its text escaped', () => {
  cray1('run', file('and.cal', cal('V0 V1&V2', 'V3 V0<1', 'EX')), '--timeline', 'and.svg');
  const svg = read('and.svg');
  expect(svg).toMatch(
    /^<svg xmlns[^]*>V0 V1&#38;V2<[^]*>V3 V0&#60;1<[^]*>results streaming<[^]*>chain slot<[^]*<\/svg>\n$/,
  );
  // One arrow is the legend's.
  expect(svg.match(/class="chain"/g)).toHaveLength(2);
  expect(svg).not.toMatch(/href|url\(|<script/);
});

// A pass takes 11 CPs, and the first begins in CP 51.
test.each([
  [
    ['--from', 'l#1000000', '--count', '2'],
    [11_000_040, 11_000_042],
  ],
  [['--from', 'loop.cal:4#3', '--count', '1'], [79]],
  [
    ['--from', '11,000,041', '--to', '11000051'],
    [11_000_042, 11_000_046, 11_000_051],
  ],
])('%j picks the window, and the rest is translated', (window, clocks) => {
  const { stderr } = cray1('run', loop, '--trace', 'part.jsonl', '--json', 'part.json', ...window);
  const lines = linesOf('part.jsonl').map((line) => JSON.parse(line));
  expect(lines.map(({ clock }) => clock)).toEqual(clocks);
  expect(JSON.parse(read('part.json')).clocks).toBe(22_000_050);
  expect(stderr).toContain('(99% run as WebAssembly)');
});

test('the profile is in the report, and adds up', () => {
  const { stderr } = cray1('run', missed, '--profile', '--json', 'profile.json');
  const { clocks, profile } = JSON.parse(read('profile.json'));
  expect(stderr).toContain(
    "1. line 3 missed V0's chain slot by 4 CPs, waiting for S1 from line 1: 60 CPs in all.",
  );
  // The last result arrives 83 + 8 + 64 CPs after the first issue.
  expect([clocks, profile.clocks, profile.instructions]).toEqual([204, 204, 5]);
  expect(profile.held).toEqual({
    exchange: 36 + 70,
    fetch: 13,
    register: 12,
    'missed-chain-slot': 60,
    'chain-slot': 8,
  });
});

test('the trace names the culprit, and has every write', () => {
  const lines = [
    'A1 2',
    'VL A1',
    'S1 7',
    'V1 S1+V0',
    'A0 600',
    ',A0,A1 V1',
    'B76,A1 ,A0',
    '599,0 A1',
  ];
  cray1(
    'run',
    file('writes.cal', cal(lines, 'R NEXT', 'NEXT: S0 4', 'EX', 'STOP')),
    '--trace',
    'writes.jsonl',
  );
  const trace = linesOf('writes.jsonl').map((line) => JSON.parse(line));
  const [short, word] = [8, 22].map((digits) => (value) => value.toString(8).padStart(digits, '0'));

  expect(trace[5].held.at(-1)).toMatchObject({
    cause: 'register',
    resource: 'V1',
    by: { p: trace[3].p, clock: trace[3].clock },
  });
  expect(trace.slice(0, 9).map(({ writes }) => writes)).toEqual([
    [{ register: 'A1', value: short(2) }],
    [{ register: 'VL', value: short(2) }],
    [{ register: 'S1', value: word(7) }],
    [0, 1].map((element) => ({ register: 'V1', element, value: word(7) })),
    [{ register: 'A0', value: short(600) }],
    [600, 602].map((address) => ({ address, value: word(7) })),
    [
      { register: 'B76', value: short(7) },
      { register: 'B77', value: short(0) },
    ],
    [{ address: 599, value: word(2) }],
    [{ register: 'B00', value: short(trace[9].p) }],
  ]);
  expect(trace[11].hostWrites).toEqual([{ register: 'S0', value: word(0) }]);
});

test("Konata's trace has each stage in its CP, and the arrows", () => {
  cray1('run', missed, '--konata', 'missed.kanata');
  const [header, ...commands] = linesOf('missed.kanata').map((line) => line.split('\t'));
  let clock = 0;
  const timed = commands.flatMap(([name, id, ...rest]) => {
    clock += name[0] === 'C' ? Number(id) : 0;
    return id === '2' && 'SWR'.includes(name) ? `${clock} ${name} ${rest.join(' ')}` : [];
  });
  expect(header).toEqual(['Kanata', '0004']);
  expect(timed).toEqual([
    '51 S 0 register',
    '63 S 0 missed-chain-slot',
    '123 S 0 X',
    '123 W 0 0',
    '123 W 1 0',
    '132 S 0 stream',
    '196 R 2 0',
  ]);
});

test('the VCD has issue, units and reservations', () => {
  cray1('run', missed, '--vcd', 'missed.vcd');
  const vcd = read('missed.vcd');
  const edges = (scope, name) => {
    const [, code] = new RegExp(`module ${scope} [^]*?wire 1 (\\S+) ${name} `).exec(vcd);
    let time = 0;
    return vcd.split('\n').flatMap((line) => {
      time = /^#\d/.test(line) ? Number(line.slice(1)) : time;
      return time > 0 && line.slice(1) === code ? time / 125 : [];
    });
  };
  expect(edges('cip', 'issue')).toEqual([49, 51, 123, 124, 132, 134]);
  expect(edges('held', 'missed_chain_slot')).toEqual([63, 123]);
  expect(edges('reserved', 'V0')).toEqual([50, 123]);
  expect(edges('reserved', 'floating_multiply')).toEqual([123, 191]);
  expect(edges('busy', 'reciprocal')).toEqual([49, 63]);
});

test.each([
  [['--timeline', '--from', 'LL'], 2, 'no symbol LL; the nearest is L'],
  [['--timeline', '--from', ':99'], 2, 'no instruction at or after line 99'],
  [['--timeline', 'out.png'], 2, 'must end in .svg'],
  [['--from', '5'], 2, 'need --timeline'],
  [['--vcd', 'x', '--konata', 'x'], 2, 'named for two purposes'],
  [['--timeline', '--from', '1e9'], 0, 'no instruction issued in the part to be drawn'],
])('%j ends with status %d: %s', (args, status, message) => {
  expect(cray1('run', loop, ...args)).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});
