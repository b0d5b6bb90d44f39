import type { SourceStatus } from '../../../../contract/logs';
import { reasonOf } from '../../../../platform/errors';
import type { Description } from '../../../entries/entry-text';
import type { Source } from '../../../source/source';
import type { Content, Settings } from '../blocks/content';
import { openPartContent, type Opening, type PartContent } from './part-content';

/** A source, with a content for each of its parts. */
export class IndexedSource {
  readonly #parts: PartContent[] = [];
  #problem: string | undefined;
  #looked = false;

  constructor(
    readonly source: Source,
    private readonly opening: Omit<Opening, 'arrived'>,
  ) {}

  get key(): string {
    return this.source.key;
  }

  /** Oldest first. */
  get contents(): Content[] {
    return this.#parts.flatMap(({ content }) => content ?? []);
  }

  get description(): Description | undefined {
    const [own, outer] = [this.#parts.at(-1)?.description, this.source.steps];
    return outer ? { formats: [], ...own, steps: [...outer, ...(own?.steps ?? [])] } : own;
  }

  get status(): SourceStatus {
    const reason = this.#problem ?? this.#parts.find(({ problem }) => problem)?.problem;
    return reason === undefined ? this.source.status : { state: 'failed', reason };
  }

  get notice(): string | undefined {
    const lost = this.#parts.some(({ content }) => !content);
    if (lost) return 'it was truncated and no copy was found, so its earlier lines are gone';
    if (this.source.partial)
      return 'only its latest entries were read; sysdeck logs reads them all';
    return this.source.notice ?? this.description?.notice;
  }

  /** Whether its contents would come out otherwise under these settings. */
  isStaleUnder(settings: Settings): boolean {
    const records = this.contents.some((content) => content.records);
    const decisive = ({ readAs, format, year, zone }: Settings) =>
      JSON.stringify([readAs, records && !this.source.carrier && [format, year, zone]]);
    return decisive(settings) !== decisive(this.opening.settings);
  }

  /** Brings the contents up to date. With `look`, it also checks the disk for changes. */
  async refresh(look: boolean): Promise<void> {
    // A table's entries stay on its server, and sink/table asks it for those that are shown.
    if (this.source.table) return;
    try {
      const fresh = await this.source.takeParts(look && this.#looked);
      // The old part's last lines are taken in first, so that they arrive first.
      for (const part of this.#parts) await this.#refreshPart(part);
      for (const part of fresh) {
        const opened = await openPartContent(part, { ...this.opening, arrived: this.#looked });
        this.#parts.push(opened);
        this.#problem = undefined;
        await this.#refreshPart(opened);
      }
    } catch (error) {
      this.#problem = reasonOf(error);
      // What cannot be read at all is not followed.
      if (!this.#looked) this.refresh = () => Promise.resolve();
    }
    this.#looked = true;
  }

  async close(): Promise<void> {
    await this.source.close();
    await Promise.all(this.#parts.map((part) => part.close()));
  }

  async #refreshPart(part: PartContent): Promise<void> {
    if (await part.refresh?.()) this.opening.onChange();
  }
}
