// Each kind of version becomes a list, and the lists are in the order of the versions.
import { fail } from '../../errors';
import { comparisonNamed, versionParts } from '../../library/ansible-tests';
import type { Value } from '../../values/model';
import { isTrue } from '../../values/sequences';
import { lookUp, takes } from '../../values/signature';
import { repr, toText } from '../../values/text';

const STRICT = /^(\d+)\.(\d+)(?:\.(\d+))?(?:([ab])(\d+))?$/;
const NUMBER = '(0|[1-9]\\d*)';
const SEMANTIC = new RegExp(`^${NUMBER}\\.${NUMBER}\\.${NUMBER}(?:-([\\w.-]+))?(?:\\+[\\w.-]+)?$`);
const PEP_440 =
  /^v?(?:(\d+)!)?(\d+(?:\.\d+)*)(?:[-_.]?(alpha|beta|preview|pre|rc|[abc])[-_.]?(\d*))?(?:-(\d+)|[-_.]?(?:post|rev|r)[-_.]?(\d*))?(?:[-_.]?dev[-_.]?(\d*))?(?:\+([a-z\d]+(?:[-_.][a-z\d]+)*))?$/;

const partsOf = (shape: RegExp, text: string, kind: string): (string | undefined)[] =>
  (shape.exec(text) ?? fail(`'${text}' is not a ${kind} version`)).slice(1);
const whole = (digits = '0') => BigInt(digits);

/** @param numbersFirst Whether a number comes before a word. */
const labels = (parts: string[], numbersFirst: boolean): Value[] =>
  parts.map((part) => (/^\d+$/.test(part) ? [!numbersFirst, BigInt(part)] : [numbersFirst, part]));

function strict(text: string): Value[] {
  const [major, minor, patch, stage = 'final', count] = partsOf(STRICT, text, 'strict');
  return [whole(major), whole(minor), whole(patch), stage, whole(count)];
}

function semantic(text: string): Value[] {
  const [major, minor, patch, early] = partsOf(SEMANTIC, text, 'semantic');
  return [
    whole(major),
    whole(minor),
    whole(patch),
    early === undefined,
    labels(early?.split('.') ?? [], true),
  ];
}

function pep440(text: string): Value[] {
  const [epoch, release = '', stage, count, dashed, post = dashed, dev, local] = partsOf(
    PEP_440,
    text.trim().toLowerCase(),
    'PEP 440',
  );
  const numbers = release
    .replace(/(\.0+)+$/, '')
    .split('.')
    .map((part) => whole(part));
  const unstaged = post === undefined && dev !== undefined ? '' : 'final';
  return [
    whole(epoch),
    numbers,
    stage === undefined ? unstaged : /^[ab]/.test(stage) ? stage.charAt(0) : 'c',
    whole(count),
    post === undefined ? -1n : whole(post),
    dev === undefined ? Infinity : whole(dev),
    labels(local?.split(/[-_.]/) ?? [], false),
  ];
}

const KINDS: Record<string, (text: string) => Value[]> = {
  loose: versionParts,
  strict,
  semver: semantic,
  semantic,
  pep440,
};

export const compareVersions = takes(
  'version operator? strict? version_type?',
  (value, other, word = 'eq', isStrict = null, kind = null) => {
    if (isStrict !== null && kind !== null) fail('give strict or version_type, not both');
    if (!isTrue(value) || !isTrue(other)) fail('the version is empty');
    const read =
      lookUp(KINDS, isTrue(isStrict) ? 'strict' : toText(kind ?? 'loose')) ??
      fail(`version_type is one of ${Object.keys(KINDS).join(', ')}, not ${repr(kind)}`);
    return comparisonNamed(word)(read(toText(value)), read(toText(other)));
  },
);
