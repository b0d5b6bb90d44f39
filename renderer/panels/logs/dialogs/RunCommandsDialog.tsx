import { FormDialog } from './FormDialog';

/** Asks before something that is being opened starts commands. */
export function RunCommandsDialog({
  commands,
  open,
}: {
  commands: string[];
  open: () => Promise<void>;
}) {
  const several = commands.length > 1;
  return (
    <FormDialog
      title={several ? 'Run these commands?' : 'Run this command?'}
      verb="Run and open"
      submit={open}
    >
      <p className="muted">
        What you are opening reads the output of{' '}
        {several ? 'commands, which run' : 'a command, which runs'} with your rights.
      </p>
      {commands.map((command) => (
        <code
          key={command}
          className="mono"
          style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}
        >
          {command}
        </code>
      ))}
    </FormDialog>
  );
}
