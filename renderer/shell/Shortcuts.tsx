import { SectionHeading } from '../components/Layout';
import { Dialog } from '../components/Overlay';
import { SHORTCUTS } from './commands';
import styles from './Shortcuts.module.css';
import { closeDialog, useShell } from './state';

const MOST_IN_A_COLUMN = 4;

/** Those that work everywhere, then those of the panel in view, then the others'. */
export function Shortcuts() {
  const here = useShell(({ active }) => active?.title);
  const places = new Set([undefined, here, ...SHORTCUTS.map(({ place }) => place)]);
  const groups = [...places]
    .map((place) => ({
      heading: place ? `In ${place}` : 'Everywhere',
      commands: SHORTCUTS.filter((command) => command.place === place),
    }))
    .filter(({ commands }) => commands.length > 0);
  return (
    <Dialog title="Keyboard shortcuts" width={820} onClose={closeDialog}>
      <div className={styles.groups} tabIndex={0}>
        {groups.map(({ heading, commands }) => (
          <section
            key={heading}
            aria-label={heading}
            className={commands.length > MOST_IN_A_COLUMN ? styles.long : undefined}
          >
            <SectionHeading title={heading} />
            <dl className={styles.list}>
              {commands.map(({ title, shortcut }) => (
                <div key={title}>
                  <dt>{title}</dt>
                  <dd>
                    <kbd>{shortcut}</kbd>
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
