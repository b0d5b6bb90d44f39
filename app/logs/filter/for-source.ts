import type { Source } from '../source/source';
import { backendFor } from './clickhouse/backend';
import { Selector, type OnSkip } from './selector';
import type { Term } from './terms';

/** The selector for a source that is yet to be read. A table's server takes the work off it. */
export function selectorFor(source: Source, terms: Term[], name: string, onSkip: OnSkip): Selector {
  source.table?.use(backendFor({ terms }, onSkip));
  return new Selector({ terms: source.table ? [] : terms }, name, onSkip);
}
