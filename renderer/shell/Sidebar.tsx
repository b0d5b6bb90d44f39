import { Search, SunMoon, type LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { Tip } from '../components/Button';
import { Menu } from '../components/Overlay';
import { MOD } from '../lib/desktop';
import { goTo } from '../lib/navigation';
import { panelGroups, panels } from '../panels';
import styles from './Sidebar.module.css';
import { chooseTheme, panelShortcut, togglePalette, useShell } from './state';
import { THEMES } from './themes';

interface ItemProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  label: string;
  shortcut?: string;
}

function Item({ icon: Icon, label, shortcut, children, ...rest }: ItemProps) {
  return (
    <Tip label={label} shortcut={shortcut} side="right">
      <button {...rest} className={styles.item}>
        <Icon aria-hidden />
        <span className={styles.label}>{label}</span>
        {children}
      </button>
    </Tip>
  );
}

export function Sidebar() {
  const { active, theme: current } = useShell();
  return (
    <nav className={styles.sidebar} aria-label="Tools">
      <div className={styles.brand}>
        <img src="/icon.svg" alt="" />
        <span className={styles.label}>Sysdeck</span>
      </div>
      <div className={styles.groups}>
        {Object.entries(panelGroups).map(([title, members]) => (
          <div key={title} role="group" aria-label={title} className={styles.group}>
            <span aria-hidden className={styles.heading}>
              {title}
            </span>
            {members.map((panel) => (
              <Item
                key={panel.id}
                icon={panel.icon}
                label={panel.title}
                shortcut={panelShortcut(panels.indexOf(panel))}
                aria-current={panel === active ? 'page' : undefined}
                onClick={() => goTo({ panel: panel.id })}
              >
                <span className={styles.badge}>{panel.Badge && <panel.Badge />}</span>
              </Item>
            ))}
          </div>
        ))}
      </div>
      <Item icon={Search} label="Commands" shortcut={`${MOD}K`} onClick={togglePalette}>
        <kbd aria-hidden>{MOD}K</kbd>
      </Item>
      <Menu
        trigger={<Item icon={SunMoon} label="Theme" />}
        items={THEMES.map(({ theme, label }) => ({
          label,
          checked: theme === current,
          run: () => chooseTheme(theme),
        }))}
      />
    </nav>
  );
}
