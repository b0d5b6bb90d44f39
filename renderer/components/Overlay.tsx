import { Check, X, type LucideIcon } from 'lucide-react';
import { Dialog as Modal, DropdownMenu, Popover as Floating } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { classes, sentence } from '../lib/format';
import { Button } from './Button';
import { Notice } from './Feedback';
import styles from './Overlay.module.css';

interface DialogProps {
  title: string;
  onClose: () => void;
  /** Makes the dialog a form: Enter or a `type="submit"` button calls it. */
  onSubmit?: () => void;
  /** Why the form was refused. It stays in sight, however far the content is scrolled. */
  problem?: string;
  footer?: ReactNode;
  width?: number;
  /** No heading and no padding, for content that fills the dialog. */
  bare?: boolean;
  children: ReactNode;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog(props: DialogProps) {
  const { title, onClose, onSubmit, problem, footer, width = 480, bare, children } = props;
  return (
    <Modal.Root open onOpenChange={onClose}>
      <Modal.Portal>
        <Modal.Overlay className={styles.scrim} />
        <Modal.Content
          className={styles.dialog}
          style={{ width }}
          aria-describedby={undefined}
          data-focus-scope
          // A stray click must not throw away what was typed.
          onPointerDownOutside={(event) => onSubmit && event.preventDefault()}
        >
          <Modal.Title className={bare ? 'visually-hidden' : styles.title}>{title}</Modal.Title>
          <form
            className={styles.form}
            onSubmit={(event) => {
              event.preventDefault();
              onSubmit?.();
            }}
          >
            {bare ? children : <div className={classes('stack', styles.body)}>{children}</div>}
            {problem && (
              <div className={styles.problem}>
                <Notice tone="danger">{sentence(problem)}</Notice>
              </div>
            )}
            {footer && <div className={classes('row', styles.footer)}>{footer}</div>}
          </form>
          {!bare && (
            <Button
              variant="quiet"
              icon={X}
              aria-label="Close"
              className={styles.close}
              onClick={onClose}
            />
          )}
        </Modal.Content>
      </Modal.Portal>
    </Modal.Root>
  );
}

export interface MenuItem {
  label: string;
  run: () => void;
  icon?: LucideIcon;
  checked?: boolean;
  disabled?: boolean;
  shortcut?: string;
}

export type MenuItems = (MenuItem | 'separator')[];

function menuRows(items: MenuItems) {
  return items.map((item, index) =>
    item === 'separator' ? (
      <DropdownMenu.Separator key={index} className={styles.separator} />
    ) : (
      <MenuRow key={index} {...item} />
    ),
  );
}

export function Menu(props: { trigger: ReactElement; items: MenuItems }) {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{props.trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className={styles.menu}
          align="end"
          sideOffset={4}
          collisionPadding={8}
        >
          {menuRows(props.items)}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface ContextMenuProps {
  label: string;
  /** Its corner, in the window's coordinates. */
  at: { left: number; top: number };
  items: MenuItems;
  /** It must put the focus somewhere, since the menu has no button to return to. */
  onClose: () => void;
}

/** A menu at a point, open for as long as it is rendered. */
export function ContextMenu({ label, at, items, onClose }: ContextMenuProps) {
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={onClose}>
      <DropdownMenu.Trigger aria-hidden tabIndex={-1} style={{ position: 'fixed', ...at }} />
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          aria-label={label}
          aria-labelledby={undefined}
          className={styles.menu}
          align="start"
          collisionPadding={8}
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          {menuRows(items)}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

function MenuRow({ label, run, icon, checked, disabled, shortcut }: MenuItem) {
  const Row = checked === undefined ? DropdownMenu.Item : DropdownMenu.CheckboxItem;
  const Icon = checked ? Check : icon;
  return (
    <Row className={styles.item} checked={checked} disabled={disabled} onSelect={run}>
      {Icon ? <Icon aria-hidden /> : <span className="lucide" />}
      <span className="grow truncate">{label}</span>
      {shortcut && <kbd>{shortcut}</kbd>}
    </Row>
  );
}

export function Popover(props: { label: string; trigger: ReactElement; children: ReactNode }) {
  return (
    <Floating.Root>
      <Floating.Trigger asChild>{props.trigger}</Floating.Trigger>
      <Floating.Portal>
        <Floating.Content
          aria-label={props.label}
          className={styles.popover}
          sideOffset={4}
          collisionPadding={8}
        >
          {props.children}
        </Floating.Content>
      </Floating.Portal>
    </Floating.Root>
  );
}
