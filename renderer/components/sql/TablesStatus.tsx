import { sentence } from '../../lib/format';
import { Button } from '../Button';
import { Notice, ProgressBar } from '../Feedback';
import { Toolbar } from '../Layout';
import type { useTables } from './use-tables';

/** Says that tables are being read, or why there are none. */
export function TablesStatus({ reading }: { reading: ReturnType<typeof useTables> }) {
  const { tables, busy, progress, error, cancel, again } = reading;
  if (tables) return null;
  if (busy) {
    return (
      <Toolbar>
        <div className="grow">
          <ProgressBar label="Reading" progress={progress} onCancel={cancel} />
        </div>
      </Toolbar>
    );
  }
  return (
    <Notice
      tone={error ? 'danger' : 'info'}
      banner
      actions={<Button onClick={again}>Try again</Button>}
    >
      {error ? sentence(error) : 'Reading was cancelled.'}
    </Notice>
  );
}
