import { RotateCcw } from 'lucide-react';
import type { UsedVariable } from '../../../app/contract/templates';
import { Button, IconButton } from '../../components/Button';
import { Badge } from '../../components/Feedback';
import { TextInput } from '../../components/Form';
import { classes } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import { openValues } from './files';
import styles from './VariableList.module.css';
import { changeOptions, useWorkspace } from './workspace';

/** A value that is tried is an override, so the command and a rule get it too. */
function tryValue(name: string, text?: string): void {
  const others = useWorkspace
    .getState()
    .options.set.filter((line) => line.split(/[.=]/)[0] !== name);
  changeOptions({ set: text === undefined ? others : [...others, `${name}=${text}`] });
}

/** The end of a path says the most: `defaults/main.yml`, `group_vars/web.yml`. */
function shortOrigin(origin: string): string {
  const fromFolder = /^.*[\\/]((?:defaults|(?:group_|host_)?vars)[\\/].*)/.exec(origin)?.[1];
  return fromFolder ?? origin.replace(/.*[\\/]/, '');
}

function Origin({ variable: { name, origin }, tried }: { variable: UsedVariable; tried: boolean }) {
  if (tried) {
    return (
      <div className="row">
        <Badge tone="info">Tried</Badge>
        <IconButton icon={RotateCcw} label={`Reset ${name}`} onClick={() => tryValue(name)} />
      </div>
    );
  }
  if (origin === undefined) return <Badge>Undefined</Badge>;
  return (
    <div className="muted truncate" title={origin}>
      {shortOrigin(origin)}
    </div>
  );
}

function Row({ variable }: { variable: UsedVariable }) {
  const { name, value = '', fixed, formula, problem, definedIn = [] } = variable;
  const overrides = useWorkspace(({ options }) => options.set);
  const own = overrides.filter((line) => line.startsWith(`${name}=`)).at(-1);
  const tried = own !== undefined || variable.origin === '--set';
  return (
    <tr>
      <th scope="row" className={classes('mono', styles.name)}>
        {name}
      </th>
      <td>
        <TextInput
          mono
          aria-label={`Value of ${name}`}
          placeholder={variable.value === undefined ? 'Try a value' : undefined}
          readOnly={fixed}
          className={styles.value}
          value={own?.slice(name.length + 1) ?? value}
          onChange={(text) => tryValue(name, text)}
        />
        {formula !== undefined && !tried && (
          <p className={classes('mono muted truncate', styles.note)} title={formula}>
            {formula}
          </p>
        )}
        {problem !== undefined && <p className={classes(styles.note, styles.problem)}>{problem}</p>}
        {definedIn.map((file) => (
          <Button
            key={file}
            variant="quiet"
            title={file}
            onClick={() => attempt(openValues([file]))}
          >
            Load {shortOrigin(file)}
          </Button>
        ))}
      </td>
      <td className={styles.origin}>
        <Origin variable={variable} tried={tried} />
      </td>
    </tr>
  );
}

/** Each variable that the template uses, with its value and where that came from. */
export function VariableList({ variables }: { variables?: UsedVariable[] }) {
  if (!variables?.length) {
    return (
      <p className={classes('muted', styles.none)}>
        {variables
          ? 'The template uses no variables.'
          : 'The variables show once their files can be read.'}
      </p>
    );
  }
  return (
    <div className={styles.list}>
      <table aria-label="Variables that the template uses">
        <thead>
          <tr>
            <th scope="col">Variable</th>
            <th scope="col">Value; type to try another</th>
            <th scope="col">From</th>
          </tr>
        </thead>
        <tbody>
          {variables.map((variable) => (
            <Row key={variable.name} variable={variable} />
          ))}
        </tbody>
      </table>
    </div>
  );
}
