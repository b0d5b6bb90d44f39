// Decodes the foreign words of a text in every likely code page, and keeps the least surprising
// result. Surprise is in nats: minus the logarithm of a probability, so that it adds up.
import { LANGUAGES, type Language } from './languages';

/** More bytes of foreign words than this add little but time. */
const ENOUGH_BYTES = 1024;
/** Fewer bytes beyond ASCII than this fit every code page. */
const LEAST_BYTES = 3;
const DEFAULT_PAGE = 'windows-1252';
/** A word with a byte beyond ASCII. The second byte of an ideograph may be punctuation. */
const FOREIGN_WORD = /[a-z]{0,16}(?:[\x80-\xff][@-~]{0,16}){1,128}/gi;

/** The surprise of one character. */
const CHARACTER = {
  ascii: 3,
  /** Added to an accented letter's, since most letters have no accent. */
  accent: 1.5,
  kana: 5,
  commonIdeograph: 6.5,
  punctuation: 6,
  narrowKana: 7,
  everydayIdeograph: 10,
  /** An accent of another language, as in a name. */
  borrowed: 9,
  rare: 15,
  invalid: 30,
};
/** The surprise of a character after the one before it. */
const SEQUENCE = {
  capital: 2,
  capitalInWord: 8,
  scriptChange: 6,
  ideographByAscii: 2,
  accentRun: 1,
  signBeforeLetter: 5,
};
/** An alphabet's rarest letter is about e to this power rarer than its commonest. */
const LETTER_SPREAD = 3.5;

const EUC_FIRST_CELL = 0xa1;

const PUNCTUATION =
  /[\u00a0\u00ad“”„‘’«»–—…•·°€£¥©®™§±×÷µ²³¼½¾´¶†‰‹›¢¿¡ºª№،؟、。，：；！？（）「」【】《》\u3000]/;
/** These follow a number or a word, and do not lead into one. */
const CLOSING_SIGN = /[²³½ºª£¥©®™§¶±]/;
const KANA = /[ぁ-んァ-ヶー]/;
const NARROW_KANA = /[ｦ-ﾟ]/;
const INVALID = /[\x80-\x9f\ufffd]/;
const LETTER = /[\p{L}\p{M}]/u;
const LATIN_LETTER = /\p{Script=Latin}/u;

/** Gives a character's code in the page at hand. */
type CodeOf = (character: string) => number;

const isAscii = (character: string) => character < '\x80';
const isCapital = (character: string) => character !== character.toLowerCase();

function letterSurprise({ letters, script }: Language, character: string): number {
  const rank = Math.max(letters.indexOf(character), letters.indexOf(character.toLowerCase()));
  if (rank < 0) {
    const borrowed = script === 'accents' && LATIN_LETTER.test(character);
    return borrowed ? CHARACTER.borrowed : CHARACTER.rare;
  }
  // The chances of the letters fall off evenly, and add up to one.
  const scale = Math.max(letters.length / LETTER_SPREAD, 2);
  return Math.log(scale) + rank / scale + (script === 'accents' ? CHARACTER.accent : 0);
}

function ideographSurprise(language: Language, character: string, codeOf: CodeOf): number {
  if (language.letters.includes(character)) return CHARACTER.commonIdeograph;
  if (language.kana && KANA.test(character)) return CHARACTER.kana;
  if (NARROW_KANA.test(character)) return CHARACTER.narrowKana;
  const [first, last] = language.everyday ?? [0, 0];
  const code = codeOf(character);
  // Later extensions of the EUC pages put rare characters in the same rows, in lower cells.
  const isEuc = (first & 0xff) === EUC_FIRST_CELL;
  const everyday = code >= first && code <= last && (!isEuc || (code & 0xff) >= EUC_FIRST_CELL);
  return everyday ? CHARACTER.everydayIdeograph : CHARACTER.rare;
}

function characterSurprise(language: Language, character: string, codeOf: CodeOf): number {
  if (isAscii(character)) return CHARACTER.ascii;
  if (INVALID.test(character)) return CHARACTER.invalid;
  if (PUNCTUATION.test(character)) return CHARACTER.punctuation;
  return language.script === 'ideographs'
    ? ideographSurprise(language, character, codeOf)
    : letterSurprise(language, character);
}

function sequenceSurprise({ script }: Language, before: string, character: string): number {
  if (isAscii(before) && isAscii(character)) return 0;
  const inWord = LETTER.test(before) && LETTER.test(character);
  const mixed = inWord && isAscii(before) !== isAscii(character);
  if (script === 'ideographs') return mixed ? SEQUENCE.ideographByAscii : 0;

  if (CLOSING_SIGN.test(before) && LETTER.test(character)) return SEQUENCE.signBeforeLetter;
  let surprise = 0;
  if (isCapital(character) && !isCapital(before)) {
    surprise += inWord ? SEQUENCE.capitalInWord : SEQUENCE.capital;
  }
  if (script === 'alphabet') return surprise + (mixed ? SEQUENCE.scriptChange : 0);
  return surprise + (inWord && !mixed ? SEQUENCE.accentRun : 0);
}

/** The surprise of a text. Counting stops once it is past `limit`. */
function surpriseOf(text: string, language: Language, codeOf: CodeOf, limit: number): number {
  let sum = 0;
  let before = ' ';
  for (const character of text) {
    sum += characterSurprise(language, character, codeOf);
    sum += sequenceSurprise(language, before, character);
    if (sum > limit) break;
    before = character;
  }
  return sum;
}

/** Matches a byte beyond ASCII that none of the words has. */
function noneOf(words: Set<string>): RegExp {
  const seen = new Set([...words].join('').replace(/[ -~]/g, ''));
  return new RegExp(`[^ -~${[...seen].join('')}]`);
}

function foreignWords(sample: Uint8Array): Buffer {
  const text = Buffer.from(sample.buffer, sample.byteOffset, sample.length).toString('latin1');
  // A word that every line repeats is evidence only once.
  const words = new Set<string>();
  let length = 0;
  let unseen = /./;
  for (const [word] of text.matchAll(FOREIGN_WORD)) {
    // Kindred pages differ in a few rare letters, so a word with a new byte always counts.
    if (words.has(word) || (length >= ENOUGH_BYTES && !unseen.test(word))) continue;
    words.add(word);
    length += word.length;
    if (length >= ENOUGH_BYTES) unseen = noneOf(words);
  }
  return Buffer.from([...words].join(' '), 'latin1');
}

/** Guesses the code page of text that is not Unicode. With little to go on it is Windows-1252. */
export async function guessCodePage(sample: Uint8Array): Promise<string> {
  const words = foreignWords(sample);
  if (words.filter((byte) => byte > 0x7f).length < LEAST_BYTES) return DEFAULT_PAGE;
  const { default: iconv } = await import('iconv-lite');
  let best = { page: DEFAULT_PAGE, surprise: Infinity };
  for (const language of LANGUAGES) {
    for (const [page, beforehand] of Object.entries(language.pages)) {
      const codeOf = (character: string) =>
        iconv.encode(character, page).reduce((code, byte) => code * 256 + byte, 0);
      const text = iconv.decode(words, page);
      const surprise = beforehand + surpriseOf(text, language, codeOf, best.surprise);
      if (surprise < best.surprise) best = { page, surprise };
    }
  }
  return best.page;
}
