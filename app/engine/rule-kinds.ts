import type { RuleKinds } from '../platform/rules/kinds';
import { hashnameAction } from '../tools/files/hashname/action';
import { mailAction } from '../tools/rules/actions/mail/action';
import { notifyAction } from '../tools/rules/actions/notify';
import { runAction } from '../tools/rules/actions/run';
import { webhookAction } from '../tools/rules/actions/webhook/action';
import { changeTrigger } from '../tools/rules/triggers/change';
import { logTrigger } from '../tools/rules/triggers/log';
import { newPatternTrigger } from '../tools/rules/triggers/new-pattern';
import { silenceTrigger } from '../tools/rules/triggers/silence';
import { spikeTrigger } from '../tools/rules/triggers/spike';
import { timeTrigger } from '../tools/rules/triggers/time';
import { batteryTrigger, chargerTrigger } from '../tools/system/triggers/power';
import { diskTrigger, loadTrigger, memoryTrigger } from '../tools/system/triggers/thresholds';
import { renderAction } from '../tools/templates/action';
import { portTrigger } from '../tools/wait/triggers/port';
import { processTrigger } from '../tools/wait/triggers/process';

/** Every kind of trigger and action, in the order that the rule editor offers them. */
export const kinds: RuleKinds = {
  triggers: [
    logTrigger,
    newPatternTrigger,
    spikeTrigger,
    silenceTrigger,
    timeTrigger,
    changeTrigger,
    portTrigger,
    processTrigger,
    diskTrigger,
    loadTrigger,
    memoryTrigger,
    chargerTrigger,
    batteryTrigger,
  ],
  actions: [notifyAction, runAction, webhookAction, mailAction, hashnameAction, renderAction],
};
