import { PanelLeftClose, PanelLeftOpen, type LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { Tip } from '../components/Button';
import { classes } from '../lib/format';
import { goTo } from '../lib/navigation';
import { useSettings } from '../lib/settings';
import { panelGroups, panels } from '../panels';
import { SHOW_PALETTE, SHOW_SETTINGS, SHOW_SHORTCUTS, type Command } from './commands';
import { settingsPanel } from './settings/panel';
import styles from './Sidebar.module.css';
import { changeSettings, panelShortcut, useShell } from './state';

interface ItemProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  label: string;
  shortcut?: string;
}

function Item({ icon: Icon, label, shortcut, children, className, ...rest }: ItemProps) {
  return (
    <Tip label={label} shortcut={shortcut} side="right">
      <button {...rest} className={classes(styles.item, className)}>
        <Icon aria-hidden />
        <span className={styles.label}>{label}</span>
        {children}
      </button>
    </Tip>
  );
}

function propsOf({ icon, title, shortcut, run }: Command): ItemProps {
  return { icon, label: title, shortcut, onClick: run };
}

export function Sidebar() {
  const { active } = useShell();
  const collapsed = useSettings(({ sidebarCollapsed = false }) => sidebarCollapsed);
  return (
    <nav className={styles.sidebar} data-collapsed={collapsed} aria-label="Tools">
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
      <Item
        icon={collapsed ? PanelLeftOpen : PanelLeftClose}
        label={collapsed ? 'Expand sidebar' : 'Collapse sidebar'}
        className={styles.collapse}
        onClick={() => changeSettings({ sidebarCollapsed: !collapsed })}
      />
      <Item {...propsOf(SHOW_PALETTE)}>
        <kbd aria-hidden>{SHOW_PALETTE.shortcut}</kbd>
      </Item>
      <Item {...propsOf(SHOW_SHORTCUTS)} label="Shortcuts">
        <kbd aria-hidden>{SHOW_SHORTCUTS.shortcut}</kbd>
      </Item>
      <Item
        {...propsOf(SHOW_SETTINGS)}
        aria-current={active === settingsPanel ? 'page' : undefined}
      />
    </nav>
  );
}
