import { CornerDownLeft, Eraser, File, FolderOpen } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, type KeyboardEvent } from 'react';
import { smallTools } from '../../../app/contract/small-tools';
import { isEntered, type Source } from '../../../app/contract/small-tools/declare';
import type { Fit } from '../../../app/contract/toolbox';
import { IconButton } from '../../components/Button';
import { Notice } from '../../components/Feedback';
import { SectionHeading } from '../../components/Layout';
import type { CallOptions } from '../../lib/engine';
import { walkWithArrows } from '../../lib/focus';
import { baseName, classes, sentence } from '../../lib/format';
import { pick } from '../../lib/pick';
import { attempt } from '../../lib/toasts';
import { useCall } from '../../lib/use-call';
import { toolbox } from './client';
import { PasteArea } from './controls';
import styles from './StartPage.module.css';
import { openFilled, useToolbox } from './state';
import { ToolIcon } from './ToolIcon';
import { useFirstFocus } from './use-form-keys';

const TYPING_PAUSE_MS = 80;
const EXAMPLES = {
  'A token':
    smallTools.jwt.fields.token?.kind === 'text' ? smallTools.jwt.fields.token.example : '',
  'A timestamp': '1772719920',
  'A cron line': '30 2 * * mon-fri',
  'A subnet': '10.40.0.0/21',
  Base64: 'ZGVwbG95OmNvcnJlY3QgaG9yc2U=',
};

const paste = (text = '') => useToolbox.setState({ pasted: { text }, focusWanted: true });

async function browse(): Promise<void> {
  const paths = await pick({ title: 'Find the tools for a file', kind: 'files' });
  if (paths.length > 0) useToolbox.setState({ pasted: { paths }, focusWanted: true });
}

async function findFits(source: Source, options: CallOptions) {
  return { asked: JSON.stringify(source), fits: await toolbox.fits({ source }, options) };
}

function Fits({ title, fits, best }: { title: string; fits: Fit[]; best: Fit | undefined }) {
  if (fits.length === 0) return null;
  const answered = fits[0]?.answer !== undefined;
  return (
    <div>
      <SectionHeading title={title} />
      <div className={answered ? styles.answers : styles.cards} onKeyDown={walkWithArrows}>
        {fits.map((fit) => (
          <button
            key={fit.action}
            type="button"
            className={classes(styles.card, fit === best && styles.best)}
            onClick={() => openFilled(fit)}
          >
            <span className={styles.emblem}>
              <ToolIcon name={fit.tool} />
            </span>
            <span className="grow">
              <strong>{fit.action}</strong>
              {answered && <code>{fit.answer}</code>}
            </span>
            {fit === best && <CornerDownLeft aria-hidden className="muted" />}
          </button>
        ))}
      </div>
    </div>
  );
}

/** Takes any text, picture or files, and offers the tools that fit. Enter opens the first. */
export function PasteBox() {
  const pasted = useToolbox((state) => state.pasted);
  const hasInput = isEntered(pasted);
  const { value, error } = useCall(findFits, hasInput ? pasted : undefined, TYPING_PAUSE_MS);
  const fits = (hasInput && !error && value?.fits) || [];
  const [best] = fits;
  const current = value?.asked === JSON.stringify(pasted);
  const box = useFirstFocus();
  const offers = useRef<HTMLElement>(null);

  // Pasting and pressing Enter at once must open the tool for what was pasted.
  const openWhenReady = useRef(false);
  function openBest() {
    openWhenReady.current = hasInput && !current;
    if (current && best) openFilled(best);
  }
  const openIfWaiting = useEffectEvent(() => openWhenReady.current && openBest());
  useEffect(() => {
    if (current) openIfWaiting();
  }, [current]);

  function onKeyDown(event: KeyboardEvent) {
    const { key, target, shiftKey, nativeEvent } = event;
    const inText = target instanceof HTMLTextAreaElement;
    if (key === 'Escape') paste();
    if (key === 'ArrowDown' && !(inText && target.value.includes('\n', target.selectionEnd)))
      offers.current?.querySelector('button')?.focus();
    if (
      key !== 'Enter' ||
      shiftKey ||
      nativeEvent.isComposing ||
      target instanceof HTMLButtonElement
    )
      return;
    event.preventDefault();
    event.stopPropagation();
    openBest();
  }

  const answered = fits.filter(({ answer }) => answer !== undefined);
  return (
    <>
      <div ref={box} className={styles.box} onKeyDown={onKeyDown}>
        {'text' in pasted ? (
          <PasteArea
            data-focus-home
            aria-label="Paste or drop anything"
            placeholder="Paste or drop anything: a token, a timestamp, a URL, a certificate, a QR code…"
            value={pasted.text}
            onChange={paste}
          />
        ) : (
          <ul tabIndex={0} aria-label="Files" className={styles.files}>
            {pasted.paths.map((path) => (
              <li key={path} className="row" title={path}>
                <File aria-hidden /> <span className="truncate">{baseName(path)}</span>
              </li>
            ))}
          </ul>
        )}
        <div className={classes('row', styles.foot)}>
          <span className="muted">Try</span>
          <div className={classes('row', 'grow', styles.examples)}>
            {Object.entries(EXAMPLES).map(([label, text]) => (
              <button key={label} type="button" onClick={() => paste(text)}>
                {label}
              </button>
            ))}
          </div>
          {hasInput && (
            <IconButton icon={Eraser} label="Clear" shortcut="Esc" onClick={() => paste()} />
          )}
          <IconButton icon={FolderOpen} label="Choose files…" onClick={() => attempt(browse())} />
        </div>
      </div>
      {hasInput && error && <Notice tone="danger">{sentence(error)}</Notice>}
      {hasInput && current && fits.length === 0 && <Notice>No small tool takes this.</Notice>}
      {fits.length > 0 && (
        <section ref={offers} aria-label="Tools that fit" className="stack">
          <Fits title="It looks like this" fits={answered} best={best} />
          <Fits
            title={answered.length > 0 ? 'Or' : 'Tools that take it'}
            fits={fits.slice(answered.length)}
            best={best}
          />
        </section>
      )}
    </>
  );
}
