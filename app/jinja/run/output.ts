import { checkLimit } from '../limits';

/** Pieces that are joined early die young, which costs the garbage collector nothing. */
const MAX_PIECES = 512;

/** Text that is written piece by piece. */
export class Output {
  #joined = '';
  #pieces: string[] = [];
  #length = 0;

  write(text: string): void {
    checkLimit('text', (this.#length += text.length));
    if (this.#pieces.push(text) < MAX_PIECES) return;
    this.#joined = this.text;
    this.#pieces = [];
  }

  get text(): string {
    return this.#joined + this.#pieces.join('');
  }
}
