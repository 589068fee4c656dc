import { writeFileSync } from 'node:fs';
import { instructionReference } from './reference.js';

writeFileSync('docs/instructions.md', instructionReference());
