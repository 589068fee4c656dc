/** A job's formats, parsed once each: a loop gives the same text again and again. */
import {
  BadFormat,
  type Format,
  formatFault,
  parseFormat,
} from '../../../base/fortran-io/format.js';
import { Condition } from './conditions.js';

const MOST_CACHED_CHARACTERS = 1 << 18;

export class FormatCache {
  private readonly formats = new Map<string, Format>();
  private characters = 0;

  formatOf(text: string): Format {
    let format = this.formats.get(text);
    if (format === undefined) {
      format = parsed(text);
      this.characters += text.length;
      if (this.characters > MOST_CACHED_CHARACTERS) {
        this.formats.clear();
        this.characters = text.length;
      }
      this.formats.set(text, format);
    }
    return format;
  }
}

function parsed(text: string): Format {
  try {
    return parseFormat(text);
  } catch (error) {
    if (error instanceof BadFormat) {
      throw new Condition('badFormat', formatFault(text, error.at, error.message));
    }
    throw error;
  }
}
