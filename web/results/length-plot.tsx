/** The measured points, the curve of Hockney's law through them, its asymptote, and its half-way point. */
import type { JSX } from 'preact';
import { ticksOf } from '../../src/inspect/analysis/timeline/timeline.js';
import type { LengthCurve } from '../../src/workbench/views/vector-length.js';

const [WIDTH, HEIGHT] = [620, 290];
const [LEFT, RIGHT, TOP, BOTTOM] = [52, WIDTH - 14, 14, HEIGHT - 42];
const CURVE_STEPS = 120;

export function LengthPlot({ points, fit }: LengthCurve): JSX.Element {
  const longest = points[points.length - 1].length;
  const highest = 1.15 * Math.max(fit?.asymptote ?? 0, ...points.map(({ mflops }) => mflops));
  const x = (length: number): number => LEFT + ((RIGHT - LEFT) * length) / longest;
  const y = (mflops: number): number => BOTTOM - ((BOTTOM - TOP) * mflops) / highest;

  const law = (asymptote: number, halfLength: number): string =>
    Array.from({ length: CURVE_STEPS }, (_, step) => {
      const length = (longest * (step + 1)) / CURVE_STEPS;
      return `${x(length)},${y(asymptote / (1 + halfLength / length))}`;
    }).join(' ');
  const summary = fit
    ? `The asymptote r∞ is ${fit.asymptote.toFixed(1)} MFLOPS, and half of that comes at a length n½ of ${fit.halfLength.toFixed(0)}.`
    : 'The time does not grow with this number, so it is probably not the length of these lines.';
  const values = points.map(({ length, mflops }) => `${mflops.toFixed(1)} at ${length}`);

  return (
    <figure class="plot">
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`MFLOPS: ${values.join(', ')}`}
      >
        {ticksOf({ from: 0, to: highest }, highest / 6).map((tick) => (
          <g>
            <path class="grid" d={`M${LEFT} ${y(tick)}H${RIGHT}`} />
            <text x={LEFT - 6} y={y(tick) + 4} text-anchor="end">
              {tick}
            </text>
          </g>
        ))}
        {ticksOf({ from: 0, to: longest + 1 }, longest / 9).map((tick) => (
          <text x={x(tick)} y={BOTTOM + 16} text-anchor="middle">
            {tick}
          </text>
        ))}
        <text x={(LEFT + RIGHT) / 2} y={HEIGHT - 6} text-anchor="middle">
          Vector length
        </text>
        <text transform={`translate(13 ${(TOP + BOTTOM) / 2}) rotate(-90)`} text-anchor="middle">
          MFLOPS
        </text>
        {fit && (
          <g class="law">
            <polyline points={law(fit.asymptote, fit.halfLength)} />
            <path d={`M${LEFT} ${y(fit.asymptote)}H${RIGHT}`} />
            <text x={LEFT + 6} y={y(fit.asymptote) - 6}>
              r∞ = {fit.asymptote.toFixed(1)}
            </text>
            <path d={`M${LEFT} ${y(fit.asymptote / 2)}H${x(fit.halfLength)}V${BOTTOM}`} />
            <text x={x(fit.halfLength) + 6} y={BOTTOM - 8}>
              n½ = {fit.halfLength.toFixed(0)}
            </text>
          </g>
        )}
        {points.map(({ length, mflops }, n) => (
          <circle cx={x(length)} cy={y(mflops)} r={3.5}>
            <title>{values[n]}</title>
          </circle>
        ))}
      </svg>
      <figcaption>
        <p role="status">{summary}</p>
      </figcaption>
    </figure>
  );
}
