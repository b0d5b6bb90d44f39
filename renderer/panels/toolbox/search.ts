import {
  panelToolNames,
  smallTools,
  toolGroups,
  type ToolName,
} from '../../../app/contract/small-tools';

export interface Group {
  heading: string;
  tools: ToolName[];
}

/** Every typed word must appear. A name that starts with the text comes first. */
function rank(name: ToolName, typed: string): number {
  const { title, summary, keywords = [], aliases = [] } = smallTools[name];
  const names = [title, name, ...aliases].map((text) => text.toLowerCase());
  const all = [...names, summary, ...keywords].join(' ').toLowerCase();
  if (!typed.split(/\s+/).every((word) => all.includes(word))) return 0;
  if (names.some((text) => text.startsWith(typed))) return 3;
  return [...names, ...keywords].some((text) => text.includes(typed)) ? 2 : 1;
}

/** All tools under their headings, or those that match a search, best first. */
export function groupsFor(search: string): Group[] {
  const typed = search.trim().toLowerCase();
  if (typed === '') {
    return Object.entries(toolGroups).map(([heading, tools]) => ({
      heading,
      tools: panelToolNames.filter((name) => name in tools),
    }));
  }
  const tools = panelToolNames
    .filter((name) => rank(name, typed) > 0)
    .sort((a, b) => rank(b, typed) - rank(a, typed));
  return tools.length > 0 ? [{ heading: 'Matches', tools }] : [];
}
