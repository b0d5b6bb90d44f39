import type { SourceStatus } from '../../../contract/logs';
import { reasonOf } from '../../../platform/errors';
import { rest } from '../../../platform/rules/waiting';
import { backendFor, conditionOf } from '../../filter/clickhouse/backend';
import { skipNotice, type OnSkip, type Selection } from '../../filter/selector';
import { withExtracts, type Term } from '../../filter/terms';
import type { TableOffer } from '../../source/clickhouse/clickhouse';
import { exactly } from '../../source/clickhouse/condition';
import { Outage } from '../../source/clickhouse/faults';
import type { Request } from '../../source/clickhouse/server';
import { ALWAYS, NEVER } from '../../source/clickhouse/sql';
import type { Extent, Table } from '../../source/clickhouse/table';
import { retryDelay } from '../../source/stream-source';
import { countExactly, exactFilter, TooManyRows } from './exact-filter';

const POLL_MS = 1000;
/** Between two counts, a server rests this many times as long as the first took. */
const REST_FACTOR = 4;
const REFUSED_RETRY_MS = 30_000;

/** What is wanted of a table. */
export interface Question extends Selection {
  hidden: boolean;
  /** Added to its times, in microseconds. */
  skew: number;
  extract?: string[];
}

/** The rows of a table that are shown, as they were counted at one moment. */
export interface Shown extends Pick<Question, 'skew' | 'extract'> {
  key: string;
  table: Table;
  where: string;
  /** Of the shown rows and of all, in the table's own time. */
  extent: Extent;
  whole: Extent;
  hidden: boolean;
  /** The condition for other terms, in place of the filter's. */
  whereFor: (terms: Term[], request: Request) => Promise<string>;
}

const NO_ROWS: Extent = { count: 0, from: 0, to: 0 };

/** Keeps count of a table's shown rows, as the table grows and the question changes. */
export class ShownTable {
  shown: Shown | undefined;
  status: SourceStatus = { state: 'connecting' };
  /** Why rows that should be shown are not. */
  problem: string | undefined;
  /** Resolves when the question that was last asked has its answer, or has failed. */
  answered: Promise<void> = Promise.resolve();
  counting = false;
  #asked = '';
  #outdated = new AbortController();

  constructor(
    readonly key: string,
    private readonly offer: TableOffer,
    private readonly onChange: (moved: boolean) => void,
  ) {
    offer.use(backendFor({ terms: [] }, () => undefined));
    offer.closed.addEventListener('abort', () => this.#outdated.abort());
  }

  ask(question: Question): void {
    if (this.#asked === JSON.stringify(question) || this.offer.closed.aborted) return;
    this.#asked = JSON.stringify(question);
    this.#outdated.abort();
    const { signal } = (this.#outdated = new AbortController());
    this.counting = true;
    const first = this.#look(question, signal, undefined, 0);
    this.answered = first.then(() => undefined);
    void this.#follow(question, signal, first);
  }

  async #follow(question: Question, signal: AbortSignal, first: Promise<number>): Promise<void> {
    for (let [pauseMs, failures] = [await first, 0]; await rest(pauseMs, signal);) {
      failures = this.shown ? 0 : failures + 1;
      pauseMs = await this.#look(question, signal, this.shown, failures);
    }
  }

  /** Counts again if the table has changed since `known`. Returns how long to wait until the next look. */
  async #look(question: Question, signal: AbortSignal, known: Shown | undefined, failures: number) {
    const began = performance.now();
    try {
      const table = await this.offer.open();
      // A new question does not wait for news of the table, which the next look brings.
      const whole =
        (known ? undefined : this.shown?.whole) ?? (await table.extent(ALWAYS, { signal }));
      if (JSON.stringify(whole) !== JSON.stringify(known?.whole)) {
        const { shown, problem } = await this.#count(table, question, whole, signal);
        this.#publish(signal, shown, { state: 'live' }, problem);
      }
      return Math.max(POLL_MS, REST_FACTOR * (performance.now() - began));
    } catch (error) {
      const [passing, reason] = [error instanceof Outage, reasonOf(error)];
      const status: SourceStatus = { state: passing ? 'reconnecting' : 'failed', reason };
      this.#publish(signal, undefined, status, question.hidden ? undefined : reason);
      return passing ? retryDelay(failures) : REFUSED_RETRY_MS;
    }
  }

  async #count(table: Table, question: Question, whole: Extent, signal: AbortSignal) {
    const { skew, extract, hidden } = question;
    let problem: string | undefined;
    const onSkip: OnSkip = ({ text }) => (problem = skipNotice(text));
    const terms = withExtracts(question.terms, extract);
    const condition = hidden
      ? exactly(NEVER)
      : conditionOf(table, { ...question, terms }, onSkip, skew);
    const { where, extent } =
      condition.sure === ALWAYS
        ? { where: ALWAYS, extent: whole }
        : await countExactly(table, condition, terms, { signal }).catch((error: unknown) => {
            if (!(error instanceof TooManyRows)) throw error;
            problem = error.message;
            return { where: NEVER, extent: NO_ROWS };
          });
    function whereFor(others: Term[], request: Request): Promise<string> {
      const own = withExtracts(others, extract);
      return exactFilter(table, conditionOf(table, { terms: own }, onSkip), own, request);
    }
    const shown = { key: this.key, table, where, extent, whole, skew, extract, hidden, whereFor };
    return { shown, problem };
  }

  #publish(signal: AbortSignal, shown: Shown | undefined, status: SourceStatus, problem?: string) {
    if (signal.aborted) return;
    const moved = shown !== this.shown;
    [this.shown, this.status, this.problem, this.counting] = [shown, status, problem, false];
    this.onChange(moved);
  }
}
