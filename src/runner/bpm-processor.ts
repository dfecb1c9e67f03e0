// JBossESB's `BpmProcessor`: an action of a service that starts, signals or cancels a process for each message.

import { PropbindError, reasonOf } from "../errors/propbind-error.js";
import { alternatives, quote } from "../errors/wording.js";
import { Message, messageToVariables } from "../message/index.js";
import { valueIn } from "../message/move-variables.js";
import { type BpmProcessorSettings, bpmProcessorOf, type EsbAction } from "../process/index.js";
import { getOwn } from "../xmlio/own-property.js";

const INSTANCE_ID = "jbpmProcessInstId";
const COMMANDS = [
  "NewProcessInstanceCommand",
  "StartProcessInstanceCommand",
  "SignalCommand",
  "CancelProcessInstanceCommand",
];

/** A deployed process. Without a version, it is the latest. */
export interface ProcessVersion {
  name: string;
  version?: number;
}

interface Arguments {
  variables: Record<string, unknown>;
  transition: string | undefined;
}

/** What the action asks of a runner. */
export interface Engine {
  start(
    name: string,
    options: Arguments & { key?: string; actor?: string; signal: boolean; version?: number },
  ): Promise<{ id: string }>;
  instances(query: { name?: string; key: string; ended: false }): Promise<{ id: string; version: number }[]>;
  signal(id: string, options: Arguments): Promise<void>;
  cancel(id: string): Promise<void>;
}

/** jBPM's ids are numbers that its database gave out, so they need `ids`. Ours are `name:version`. */
function processOf(
  { processDefinitionId: id, processDefinitionName: name }: BpmProcessorSettings,
  ids: Readonly<Record<string, ProcessVersion>>,
): Partial<ProcessVersion> {
  if (id === undefined || (name !== undefined && !getOwn(ids, id) && !id.includes(":"))) return { name };
  const [, own, version] = /^(.+):(\d+)$/s.exec(id) ?? [];
  const found = getOwn(ids, id) ?? (own === undefined ? undefined : { name: own, version: Number(version) });
  if (found) return found;
  const reason = `No process has the id ${quote(id)}. Write it as name:version, or give it in the option definitionIds.`;
  throw new PropbindError("not-found", reason);
}

async function instanceFor(
  engine: Engine,
  message: Message,
  { name, version }: Partial<ProcessVersion>,
  key: string | undefined,
): Promise<string> {
  const id = message.body.get<string>(INSTANCE_ID);
  if (id !== null && id !== undefined) return id;
  const withKey = key === undefined ? [] : await engine.instances({ name, key, ended: false });
  const running = withKey.filter((instance) => version === undefined || instance.version === version);
  if (running.length === 1) return running[0].id;
  const reason = `The message needs "${INSTANCE_ID}", or a key that one running instance has. ${running.length} have it.`;
  throw new PropbindError("not-found", reason);
}

/** Does what the action says, and puts the id of the instance into the message. */
export async function runBpmProcessor(
  engine: Engine,
  action: EsbAction,
  message: Message,
  ids: Readonly<Record<string, ProcessVersion>>,
): Promise<void> {
  const settings = bpmProcessorOf(action);
  const command = settings?.command ?? "";
  if (!settings || !COMMANDS.includes(command))
    throw new PropbindError(
      "unsupported",
      `The action "${action.name}" is no BpmProcessor with a known command.${alternatives(command, COMMANDS)}`,
    );
  const found = settings.key === undefined ? undefined : valueIn(message, settings.key);
  const key = found === undefined || found === null ? undefined : String(found);
  const values = new Map<string, unknown>();
  messageToVariables(settings.esbToBpmVars, message, { process: values });
  const given = { variables: Object.fromEntries(values), transition: settings.transitionName };
  const process = processOf(settings, ids);
  if (/^(New|Start)/.test(command)) {
    const options = { ...given, key, actor: settings.actor, signal: command.startsWith("Start") };
    const { id } = await engine.start(process.name ?? "", { ...options, version: process.version });
    message.body.add(INSTANCE_ID, id);
    return;
  }
  const id = await instanceFor(engine, message, process, key);
  await (command === "SignalCommand" ? engine.signal(id, given) : engine.cancel(id));
  message.body.add(INSTANCE_ID, id);
}

/** What goes to the `faultTo` of a message whose action has failed. */
export function faultMessage({ header }: Message, error: unknown): Message {
  const fault = new Message({ to: header.faultTo, ...(header.id !== undefined && { relatesTo: header.id }) });
  const code = error instanceof PropbindError ? error.code : "user-code-failed";
  fault.body.add("fault", { code, reason: reasonOf(error) });
  return fault;
}
