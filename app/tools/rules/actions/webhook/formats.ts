// The body, the size and the rate that each service documents for its incoming webhooks.
import type { Rate } from '../../rate-limit';
import { shortened } from '../../words';
import type { Message } from '../message';

export interface Payload {
  body: string;
  headers: Record<string, string>;
  /** Added to the address. */
  query?: Record<string, string>;
}

export interface Format {
  payload: (message: Message) => Payload;
  rate: Rate;
  /** A status that the service gives in the body of a 200. */
  statusIn?: (body: string) => number | undefined;
}

const ORIGIN_CHARACTERS = 300;

export const asJson = (value: unknown): Payload => ({
  body: JSON.stringify(value),
  headers: { 'Content-Type': 'application/json' },
});

/** Shortens text until it measures at most `limit`, where escaping or encoding makes it longer. */
function fitted(text: string, limit: number, measure: (text: string) => number): string {
  let fitting = shortened(text, limit);
  for (let size; (size = measure(fitting)) > limit;)
    fitting = shortened(fitting, Math.floor((fitting.length * limit) / size));
  return fitting;
}

const escapeSlack = (text: string) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Slack advises 4,000 characters, and allows one message a second. */
const slack: Format = {
  payload({ title, text, origin }) {
    const head = `${title} · ${shortened(origin, ORIGIN_CHARACTERS)}\n`;
    const whole = fitted(head + text, 4000, (one) => escapeSlack(one).length);
    return asJson({
      text: escapeSlack(whole),
      mrkdwn: false,
      unfurl_links: false,
      unfurl_media: false,
    });
  },
  rate: { intervalMs: 1000, burst: 1 },
};

const SUPPRESS_EMBEDS = 4;
const escapeMarkdown = (text: string) => text.replace(/[\\*_~`|<>[\]#@]/g, '\\$&');
/** A zero-width space between backticks keeps the text from ending its code block. */
const asCodeBlock = (text: string) => `\`\`\`\n${text.replace(/`(?=`)/g, '`\u200b')}\n\`\`\``;

/** Discord takes 2,000 characters. Without `wait`, it may answer before a message is saved. */
const discord: Format = {
  payload({ title, text, origin }) {
    const head = `**${escapeMarkdown(title)}** · ${escapeMarkdown(shortened(origin, ORIGIN_CHARACTERS))}\n`;
    const content =
      head + asCodeBlock(fitted(text, 2000 - head.length, (one) => asCodeBlock(one).length));
    const message = { content, allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS };
    return { ...asJson(message), query: { wait: 'true' } };
  },
  rate: { intervalMs: 400, burst: 1 },
};

/** Unlike a TextBlock, a TextRun is not read as Markdown. */
const paragraph = (text: string, style: object) => ({
  type: 'RichTextBlock',
  inlines: [{ type: 'TextRun', text, ...style }],
});

/** Teams takes an Adaptive Card of 28 KB, counted as UTF-16, and 60 messages in 30 s. */
const teams: Format = {
  payload({ title, text, origin }) {
    const size = (one: string) => Math.max(JSON.stringify(one).length * 2, Buffer.byteLength(one));
    const content = {
      $schema: 'http://adaptivecards.io/schemas/adaptive-card.json',
      type: 'AdaptiveCard',
      version: '1.2',
      body: [
        paragraph(title, { weight: 'Bolder' }),
        paragraph(fitted(text, 20_000, size), { fontType: 'Monospace' }),
        paragraph(shortened(origin, ORIGIN_CHARACTERS), { isSubtle: true, size: 'Small' }),
      ],
    };
    const contentType = 'application/vnd.microsoft.card.adaptive';
    return asJson({ type: 'message', attachments: [{ contentType, contentUrl: null, content }] });
  },
  rate: { intervalMs: 500, burst: 1 },
  statusIn: (body) => Number(/endpoint returned HTTP error (\d{3})/.exec(body)?.[1]) || undefined,
};

/** ntfy makes an attachment of 4,096 bytes or more, and allows 60 requests, then one every 5 s. */
const ntfy: Format = {
  payload({ title, text, origin }) {
    const foot = `\n${shortened(origin, ORIGIN_CHARACTERS)}`;
    const body =
      fitted(text, 4000 - Buffer.byteLength(foot), (one) => Buffer.byteLength(one)) + foot;
    // A header beyond ASCII is written as in mail (RFC 2047).
    const Title = /^[ -<>-~]*$/.test(title)
      ? title
      : `=?UTF-8?B?${Buffer.from(title).toString('base64')}?=`;
    return { body, headers: { 'Content-Type': 'text/plain; charset=utf-8', Title } };
  },
  rate: { intervalMs: 5000, burst: 60 },
};

export const FORMATS = { slack, discord, teams, ntfy };
