import { ScrollText } from 'lucide-react';
import { Button } from '../../../components/Button';
import { openJournal } from '../open-in-logs';
import type { Column } from '../table/Table';

/** A column that leads to each unit's journal. */
export function journalColumn<Row>(unitOf: (row: Row) => string): Column<Row> {
  return {
    title: 'Actions',
    width: '7.4em',
    look: 'actions',
    show: (row) => (
      <Button
        variant="quiet"
        icon={ScrollText}
        aria-label={`Journal of ${unitOf(row)}`}
        onClick={() => openJournal(unitOf(row))}
      >
        Journal
      </Button>
    ),
  };
}
