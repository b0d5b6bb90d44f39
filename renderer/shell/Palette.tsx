import { Command } from 'cmdk';
import { MessageSquare } from 'lucide-react';
import { useState } from 'react';
import { Dialog } from '../components/Overlay';
import { answerToast, useToasts } from '../lib/toasts';
import { COMMANDS, SHOW_PALETTE, type Command as Entry } from './commands';
import { takeOffer } from './drops';
import styles from './Palette.module.css';
import { closeDialog, type Offer } from './state';

/** Every typed word must appear; a title that starts with the text comes first. */
function score(value: string, search: string, keywords: string[] = []): number {
  const [title, typed] = [value.toLowerCase(), search.toLowerCase().trim()];
  const text = `${title} ${keywords.join(' ').toLowerCase()}`;
  if (!typed.split(/\s+/).every((word) => text.includes(word))) return 0;
  return title.startsWith(typed) ? 1 : title.includes(typed) ? 0.7 : 0.4;
}

function Palette(props: { title: string; prompt: string; entries: Entry[] }) {
  return (
    <Dialog title={props.title} width={560} bare onClose={closeDialog}>
      <Command
        label={props.title}
        className={styles.palette}
        filter={score}
        vimBindings={false}
        loop
      >
        <Command.Input placeholder={props.prompt} />
        <Command.List>
          {props.entries.map(({ title, icon: Icon, run, place = '', keywords, shortcut }) => (
            <Command.Item
              key={title + place}
              value={`${title} ${place}`}
              keywords={keywords}
              onSelect={() => {
                closeDialog();
                run();
              }}
            >
              <Icon aria-hidden />
              <span className="truncate">{title}</span>
              <span className="grow muted truncate">{place}</span>
              {shortcut && <kbd>{shortcut}</kbd>}
            </Command.Item>
          ))}
        </Command.List>
        <Command.Empty>Nothing matches.</Command.Empty>
      </Command>
    </Dialog>
  );
}

/** The buttons of the messages on screen, such as Undo, which are many tabs away. */
function toastEntries(): Entry[] {
  return useToasts
    .getState()
    .toasts.toReversed()
    .flatMap((toast) =>
      (toast.actions ?? []).map((action) => ({
        title: action.label,
        icon: MessageSquare,
        place: toast.message,
        run: () => answerToast(toast, action),
      })),
    );
}

export function CommandPalette() {
  const [entries] = useState(() => [
    ...toastEntries(),
    ...COMMANDS.filter((command) => command !== SHOW_PALETTE),
  ]);
  return <Palette title="Commands" prompt="Type a tool or an action" entries={entries} />;
}

export function OfferPalette({ offers }: { offers: Offer[] }) {
  const entries = offers.map((offer) => ({
    title: offer.title,
    icon: offer.panel.icon,
    place: offer.panel.title,
    run: () => takeOffer(offer),
  }));
  return (
    <Palette
      title="Tools that fit"
      prompt="What should be done with these files?"
      entries={entries}
    />
  );
}
