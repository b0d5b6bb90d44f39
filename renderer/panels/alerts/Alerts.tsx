import {
  AlarmClock,
  Bell,
  CheckCheck,
  Inbox as InboxIcon,
  ScrollText,
  Send,
  Trash2,
} from 'lucide-react';
import { useState } from 'react';
import type { Alert, Overview, RuleView } from '../../../app/contract/rules';
import { Button, CopyCommand } from '../../components/Button';
import { Badge, EmptyState } from '../../components/Feedback';
import { SectionHeading, Tabs } from '../../components/Layout';
import { Menu } from '../../components/Overlay';
import { rules, useLive } from '../../components/rules/client';
import { RuleHeader } from '../../components/rules/RuleHeader';
import { RuleList } from '../../components/rules/RuleList';
import shared from '../../components/rules/Rules.module.css';
import { RulesFrame } from '../../components/rules/RulesFrame';
import { Runs } from '../../components/rules/Runs';
import { draftRule, panelState } from '../../components/rules/store';
import { plural } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import { Inbox } from './Inbox';
import styles from './Inbox.module.css';
import { OutboxPage } from './Outbox';

export { handle } from './requests';

const useAlertsPanel = panelState.alerts;
const select = (selected?: string, outboxOpen = false) =>
  useAlertsPanel.setState({ selected, outboxOpen });

const TABS = [
  { value: 'alerts', label: 'Alerts' },
  { value: 'runs', label: 'Runs' },
] as const;

function Welcome() {
  const draft = (kind: string) => attempt(draftRule('alerts', { when: { kind } }));
  return (
    <EmptyState
      icon={Bell}
      title="Be told when it matters"
      actions={
        <>
          <Button icon={ScrollText} onClick={() => draft('log')}>
            Alert on a log
          </Button>
          <Button icon={AlarmClock} onClick={() => draft('time')}>
            Set an alarm
          </Button>
        </>
      }
    >
      Get a notification when a log says something, says something new, gets loud, or goes quiet.
      Alerts keep running in the tray when the window is closed.
    </EmptyState>
  );
}

function InboxPage({ alerts, overview }: { alerts: Alert[] | undefined; overview: Overview }) {
  const { unread, elsewhere } = overview;
  const count = alerts?.length ?? 0;
  return (
    <>
      <div className={shared.header}>
        <div className="grow">
          <h2>Inbox</h2>
          <p className="muted">
            {count === 0 ? 'Empty' : `${plural(count, 'alert')}, ${unread || 'none'} unread`}
          </p>
        </div>
        <Button
          icon={CheckCheck}
          disabled={!unread || elsewhere}
          onClick={() => attempt(rules.markRead({}))}
        >
          Mark all read
        </Button>
        <Menu
          trigger={
            <Button icon={Trash2} disabled={!count || elsewhere}>
              Clear
            </Button>
          }
          items={[
            {
              label: `Remove ${plural(count, 'alert')} for good`,
              run: () => attempt(rules.clearInbox()),
            },
          ]}
        />
        <CopyCommand args={['rules', 'run']} />
      </div>
      <Inbox alerts={alerts} readOnly={elsewhere} />
    </>
  );
}

function RulePage({ rule, alerts }: { rule: RuleView; alerts: Alert[] | undefined }) {
  const { name } = rule.written;
  const [tab, setTab] = useState<'alerts' | 'runs'>('alerts');
  const runs = useLive(rules.activity, { name })?.runs ?? [];
  const inbox = (
    <Inbox
      alerts={alerts?.filter((one) => one.rule === name)}
      readOnly={rule.state === 'elsewhere'}
    />
  );
  return (
    <>
      <RuleHeader rule={rule} />
      {runs.length === 0 ? (
        inbox
      ) : (
        <Tabs label="Activity" value={tab} tabs={TABS} onChange={setTab}>
          {tab === 'alerts' ? inbox : <Runs name={name} runs={runs} />}
        </Tabs>
      )}
    </>
  );
}

function Body({ overview }: { overview: Overview }) {
  const { selected, outboxOpen } = useAlertsPanel();
  const alerts = useLive(rules.inbox, undefined);
  const listed = overview.rules.filter(({ panel }) => panel === 'alerts');
  const rule = listed.find(({ written }) => written.name === selected);
  const page = rule ? 'rule' : outboxOpen ? 'outbox' : 'inbox';
  const { postponed, failed } = overview.outbox;
  const undelivered = postponed + failed;
  if (listed.length === 0 && !alerts?.length && !undelivered && !outboxOpen)
    return alerts && <Welcome />;
  const lead = (
    <>
      <button
        className={shared.rule}
        aria-current={page === 'inbox'}
        data-focus-home={page === 'inbox' || undefined}
        onClick={() => select()}
      >
        <InboxIcon aria-hidden />
        <strong>Inbox</strong>
        {overview.unread > 0 && <Badge>{overview.unread}</Badge>}
      </button>
      <button
        className={shared.rule}
        aria-current={page === 'outbox'}
        data-focus-home={page === 'outbox' || undefined}
        onClick={() => select(undefined, true)}
      >
        <Send aria-hidden />
        <strong>Outbox</strong>
        {undelivered > 0 && <Badge tone={failed > 0 ? 'danger' : 'warn'}>{undelivered}</Badge>}
      </button>
      <div className={styles.heading}>{listed.length > 0 && <SectionHeading title="Rules" />}</div>
    </>
  );
  return (
    <RuleList rules={listed} selected={rule} onSelect={select} lead={lead}>
      {rule && <RulePage key={selected} rule={rule} alerts={alerts} />}
      {page === 'inbox' && <InboxPage alerts={alerts} overview={overview} />}
      {page === 'outbox' && <OutboxPage overview={overview} />}
    </RuleList>
  );
}

export function View() {
  return <RulesFrame panel="alerts">{(overview) => <Body overview={overview} />}</RulesFrame>;
}
