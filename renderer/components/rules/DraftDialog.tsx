import { useState, type ComponentProps } from 'react';
import { Button } from '../Button';
import { Dialog } from '../Overlay';

type DraftDialogProps = ComponentProps<typeof Dialog> & { edited: boolean };

/** A form that asks before Esc throws away what was typed. A second Esc withdraws the question. */
export function DraftDialog({ edited, onClose, footer, ...rest }: DraftDialogProps) {
  const [asking, setAsking] = useState(false);
  const question = (
    <div key="question" className="row grow">
      <strong role="alert" className="grow">
        Discard your changes?
      </strong>
      <Button variant="danger" onClick={onClose}>
        Discard
      </Button>
      <Button autoFocus variant="primary" onClick={() => setAsking(false)}>
        Keep editing
      </Button>
    </div>
  );
  return (
    <Dialog
      {...rest}
      footer={asking ? question : footer}
      onClose={edited ? () => setAsking(!asking) : onClose}
    />
  );
}
