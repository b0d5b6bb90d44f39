import type { SmallTool } from './declare';
import { encodingTools } from './encodings';
import { keyTools } from './keys';
import { networkTools } from './network';
import { streamTools } from './streams';
import { systemTools } from './system';
import { textTools } from './text';
import { timeTools } from './time';

/** The small tools, under the headings that the panel shows. */
export const toolGroups = {
  'Encode and decode': encodingTools,
  Time: timeTools,
  Text: textTools,
  Network: networkTools,
  'Keys and secrets': keyTools,
  System: systemTools,
};

const declarations = {
  ...encodingTools,
  ...timeTools,
  ...textTools,
  ...networkTools,
  ...keyTools,
  ...systemTools,
  ...streamTools,
};

export type Declared = typeof declarations;
export type ToolName = keyof Declared;

export const smallTools: Record<ToolName, SmallTool> = declarations;
export const toolNames = Object.keys(smallTools) as ToolName[];
export const panelToolNames = toolNames.filter((name) => !(name in streamTools));
