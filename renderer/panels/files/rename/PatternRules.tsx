import { ArrowRight, Braces, Plus, X } from 'lucide-react';
import { useState } from 'react';
import { IconButton } from '../../../components/Button';
import { TextInput } from '../../../components/Form';
import { Menu } from '../../../components/Overlay';
import { classes } from '../../../lib/format';
import shared from '../shared/shared.module.css';
import { BLANK_RULE, FIELDS, type PatternForm } from './pattern';

type Rule = PatternForm['rules'][number];

interface RuleRowProps {
  rule: Rule;
  index: number;
  literal: boolean;
  onChange: (...rules: Rule[]) => void;
}

function RuleRow({ rule, index, literal, onChange }: RuleRowProps) {
  const [[start, end], setSelection] = useState([Infinity, Infinity]);
  const { find, replacement } = rule;
  const suffix = index > 0 ? ` ${index + 1}` : '';
  function insert(field: string) {
    const before = replacement.slice(0, start) + field;
    onChange({ find, replacement: before + replacement.slice(end) });
    setSelection([before.length, before.length]);
  }
  return (
    <div className={classes('row', shared.wholeRow)}>
      <TextInput
        mono
        className="grow"
        aria-label={`Find${suffix}`}
        placeholder={`Find ${literal ? 'text' : 'a regex'}; empty for the whole name`}
        value={find}
        onChange={(find) => onChange({ find, replacement })}
      />
      <ArrowRight className="muted" aria-hidden />
      <TextInput
        onBlur={({ target }) =>
          setSelection([target.selectionStart ?? 0, target.selectionEnd ?? 0])
        }
        mono
        className="grow"
        aria-label={`Replace with${suffix}`}
        placeholder={find ? 'Replace with' : 'New name, such as trip-{n:3}'}
        value={replacement}
        onChange={(replacement) => onChange({ find, replacement })}
      />
      <Menu
        trigger={<IconButton icon={Braces} label={`Insert a field${suffix}`} />}
        items={Object.entries(FIELDS).map(([label, field]) => ({
          label,
          shortcut: field,
          run: () => insert(field),
        }))}
      />
      {index === 0 ? null : (
        <IconButton icon={X} label={`Remove step${suffix}`} onClick={() => onChange()} />
      )}
      {index === 0 && (
        <IconButton icon={Plus} label="Add a step" onClick={() => onChange(rule, BLANK_RULE)} />
      )}
    </div>
  );
}

/** The steps of a pattern, each of which works on the result of the one above. */
export function PatternRules({
  form,
  set,
}: {
  form: PatternForm;
  set: (change: Partial<PatternForm>) => void;
}) {
  const { rules, literal } = form;
  // A step that is added goes last.
  const replace = (index: number, [first, ...added]: Rule[]) =>
    set({
      rules: [...rules.flatMap((rule, at) => (at === index ? (first ?? []) : rule)), ...added],
    });
  return rules.map((rule, index) => (
    <RuleRow
      key={index}
      rule={rule}
      index={index}
      literal={literal}
      onChange={(...changed) => replace(index, changed)}
    />
  ));
}
