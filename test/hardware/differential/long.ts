// npm run test:long -- [INSTRUCTIONS] [FIRST_SEED]
import { compareEngines } from './compare.js';
import { randomModel } from './system.js';

const [goal = 1e8, firstSeed = 1000] = process.argv.slice(2).map(Number);
let [seed, instructions, translated] = [firstSeed, 0, 0];

while (instructions < goal) {
  const model = seed % 2 === 0 ? {} : randomModel(seed);
  const run = compareEngines(seed++, 400_000, model);
  instructions += run.instructions;
  translated += run.translated;
  if (seed % 100 === 0 || instructions >= goal) {
    console.log(
      `seeds ${firstSeed} to ${seed - 1} agree: ${instructions} instructions, ${translated} translated`,
    );
  }
}
