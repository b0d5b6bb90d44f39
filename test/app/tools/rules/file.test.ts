import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { kinds } from '../../../../app/engine/rule-kinds';
import { NEW_FILE, withoutRule, withRule } from '../../../../app/tools/rules/file/edit';
import { parseRules } from '../../../../app/tools/rules/file/parse';
import { ROOT } from '../../../support/files';

const TEXT = `# My rules
version: 1
rules:
  # Wakes me up
  - name: Errors
    when:
      kind: log
      files:
        - old.log # going away
        - api.log # the busy one
      filter: level:error # not warnings

  # Keep this
  - name: Tests
    when: {kind: change, paths: [src]}
`;
const written = (text) => parseRules(text, kinds).rules.map((rule) => rule.written);

describe('mistakes', () => {
  test.each([
    ['kind: log', 'kind: lag', 7, 'kind must be one of log, new-pattern, spike'],
    ['filter: level:error', 'filtre: x', 11, 'filtre is not a known key'],
    ['level:error', '/(/', 11, 'filter: bad query at column 1'],
    ['filter: level:error', 'count: 3', 6, 'within is required'],
    ['filter: level:error', 'within: soon', 11, 'within must be a time such as'],
    ['name: Tests', 'name: Errors', 14, 'name is the name of another rule'],
    ['paths: [src]', 'paths: []', 15, 'paths must not be empty'],
    ['paths: [src]', 'paths: [src], events: [chmod]', 15, 'events must be one of create'],
    ['- old.log', '- *.log', 9, 'alias'],
    ['      kind: log', '\tkind: log', 7, 'Tabs'],
    ['[src]', '['.repeat(100_000), 15, 'nested more than 100 deep'],
    ['filter: level:error', `filter:\n        ${'- '.repeat(9000)}x`, 12, 'nested more than'],
    ['version: 1', 'version: 2', 2, 'newer Sysdeck'],
    ['version: 1', '', 3, 'version must be 1'],
    ['name: Tests', 'name: Tests\n    limit: fast', 15, 'is not a rate'],
    [
      'name: Tests',
      'name: Tests\n    do: [{kind: webhook, url: "ftp://x"}]',
      15,
      'url must be an address',
    ],
  ])('%j, changed (%#)', (good, bad, line, message) => {
    expect(parseRules(TEXT.replace(good, bad), kinds)).toEqual({
      rules: [],
      mistakes: [{ line, message: expect.stringContaining(message) }],
    });
  });

  test('an empty file and the sample have none', () => {
    expect(parseRules('', kinds)).toEqual({ rules: [], mistakes: [] });
    const sample = fs.readFileSync(path.join(ROOT, 'samples/rules/rules.yaml'), 'utf8');
    expect(written(sample)).toHaveLength(7);
  });

  test('damaged text gives mistakes on real lines, and never throws', () => {
    const damage = fc.tuple(fc.nat(TEXT.length), fc.nat(8), fc.string({ maxLength: 4 }));
    fc.assert(
      fc.property(damage, ([at, cut, put]) => {
        const { mistakes } = parseRules(TEXT.slice(0, at) + put + TEXT.slice(at + cut), kinds);
        expect(mistakes.filter(({ line }) => !(line >= 1 && line <= 16))).toEqual([]);
      }),
    );
  });
});

describe('edits', () => {
  test('change only what changed, and each comment stays with its line', () => {
    const when = { kind: 'log', files: ['api.log'], filter: 'level:fatal' };
    expect(withRule(TEXT, { name: 'Fatal', when }, 'Errors')).toBe(
      TEXT.replace('Errors', 'Fatal')
        .replace('level:error', 'level:fatal')
        .replace(/ +- old.*\n/, ''),
    );
  });

  test('keep CRLF and lists that are not indented', () => {
    const text = TEXT.replace(/^ {2}/gm, '')
      .replace(/^( {6})(- )/gm, '    $2')
      .replaceAll('\n', '\r\n');
    expect(withRule(text, written(text)[1], 'Tests')).toBe(text);
  });

  test('removing a rule leaves the comments of the others', () => {
    const text = withoutRule(TEXT, 'Errors');
    expect(written(text).map(({ name }) => name)).toEqual(['Tests']);
    expect(text).toMatch(/# My rules[^]*# Keep this/);
    expect(text).not.toContain('the busy one');
  });

  test.each([NEW_FILE, '', '# nothing yet\n', 'version: 1\nrules:\n', TEXT])(
    'any text survives being added to %j',
    (start) => {
      fc.assert(
        fc.property(
          fc.string({ unit: 'grapheme' }),
          fc.constantFrom('', 'no', '1e3', '- a: #\n b'),
          (one, two) => {
            const rule = { name: 'New', when: { kind: 'time', at: '1h', message: two + one } };
            expect(written(withRule(start, rule)).at(-1)).toEqual(rule);
          },
        ),
        { numRuns: 30 },
      );
    },
  );
});
