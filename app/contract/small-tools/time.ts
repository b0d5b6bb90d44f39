import type { Declarations } from './declare';

const ZONE_HELP = 'A city, Europe/Berlin, UTC or +05:30';

export const timeTools = {
  epoch: {
    title: 'Epoch and time zones',
    summary: 'Turn Unix time into dates and back, in any time zone',
    keywords: ['timestamp', 'unix', 'date', 'iso 8601', 'utc', 'timezone', 'convert'],
    json: true,
    fields: {
      time: {
        kind: 'text',
        label: 'Time',
        help: 'Unix time, a date, or "3 hours ago"',
        placeholder: 'now',
        argument: 'TIME',
        example: '1772719920',
      },
      zones: {
        kind: 'text',
        label: 'Also show in',
        help: 'Zones or cities, parted by commas',
        flag: '-z, --zones <LIST>',
        example: 'New York, Berlin, Tokyo',
      },
      from: {
        kind: 'text',
        label: 'A date with no zone is in',
        help: ZONE_HELP,
        placeholder: 'local',
        flag: '-f, --from <ZONE>',
      },
      unit: {
        kind: 'choice',
        label: 'A number counts',
        flag: '-u, --unit <UNIT>',
        default: 'auto',
        choices: {
          auto: { label: 'Auto' },
          s: { label: 's' },
          ms: { label: 'ms' },
          us: { label: 'µs' },
          ns: { label: 'ns' },
        },
      },
    },
    examples: [
      ['epoch 1772719920', 'A date from seconds, or from milliseconds and finer'],
      ["epoch -f Berlin -z 'New York,Tokyo' '2026-03-05 15:00'", 'A meeting in other zones'],
    ],
  },
  cron: {
    title: 'Cron lines',
    summary: 'Explain cron lines, and list their next runs',
    keywords: ['crontab', 'schedule', 'quartz', 'next run', 'expression'],
    json: true,
    fields: {
      lines: {
        kind: 'text',
        label: 'Schedule',
        help: 'One schedule, or a whole crontab',
        placeholder: '*/15 9-17 * * mon-fri',
        argument: 'SCHEDULE',
        required: true,
        long: true,
        example: '*/15 9-17 * * mon-fri',
      },
      dialect: {
        kind: 'choice',
        label: 'Written for',
        flag: '-d, --dialect <KIND>',
        default: 'crontab',
        choices: {
          crontab: { label: 'crontab' },
          spring: { label: 'Spring' },
          quartz: { label: 'Quartz' },
          aws: { label: 'AWS' },
        },
      },
      zone: {
        kind: 'text',
        label: 'Time zone',
        help: ZONE_HELP,
        placeholder: 'local',
        flag: '-z, --zone <ZONE>',
      },
      count: {
        kind: 'number',
        label: 'Runs',
        flag: '-n, --count <N>',
        min: 1,
        max: 500,
        default: 5,
      },
      after: { kind: 'text', label: 'After', placeholder: 'now', flag: '-a, --after <TIME>' },
    },
    examples: [
      ["cron '30 2 * * sun'", 'In words, with the next five runs'],
      ['cron -z UTC -n 1 < /etc/crontab', 'The next run of every line'],
    ],
  },
} as const satisfies Declarations;
