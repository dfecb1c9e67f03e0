import { PropbindError, toError } from "../errors/propbind-error.js";
import { withinStack } from "../errors/within-stack.js";
import { x } from "../factory/index.js";
import type { Input } from "../xmlio/encoding/decode.js";
import { ValueDecoder } from "./decode.js";
import { type MessageOptions, ValueEncoder } from "./encode.js";
import { Message } from "./message.js";
import { models } from "./model-grammar.js";
import { extractModels, inlineModels, part } from "./parts.js";
import { anyString } from "./value-grammar.js";

/** Format 2 adds models. A message without any is written as format 1, which every release reads. */
const VERSION = 2;
/** White space would not make a message with a model readable, since the model's lines break up its own. */
const COMPACT = { declaration: false, indent: "" };
const PARTS = ["properties", "body", "attachments"] as const;

const messages = x.mapper(
  "message",
  x.object({
    version: x.attribute(x.int).required(),
    header: x.element(x.object(x.attributes("id to reply-to fault-to relates-to", anyString))),
    properties: part("properties"),
    body: part("body"),
    attachments: part("attachments"),
    models,
  }),
);

/** A message as XML from which `readMessage` gets an equal one, with the same sharing. */
export function writeMessage(message: Message, options: MessageOptions = {}): string {
  const encoder = new ValueEncoder(options);
  const contents = withinStack("The message", () => ({
    parts: PARTS.map((name) => encoder.named(message[name], name)),
    models: encoder.models(),
  }));
  const { parts, models } = inlineModels(contents);
  const [properties, body, attachments] = parts;
  const header = Object.values(message.header).some((value) => value !== undefined) ? message.header : undefined;
  const root = { header, properties, body, attachments, models };
  return contents.models.length === 0
    ? messages.write({ ...root, version: 1 }, options)
    : messages.write({ ...root, version: VERSION }, { ...COMPACT, ...options });
}

/** A message is data from outside: this builds values, models and registered types, and refuses all else. */
export function readMessage(input: Input, options: MessageOptions = {}): Message {
  const document = messages.open(input, { ...options, unknown: "error" });
  const { root, problems } = document;
  if (root.version > VERSION)
    throw new PropbindError(
      "unsupported",
      `The message has format ${root.version}, which a later release wrote. Upgrade propbind.`,
    );
  const error = problems.find(({ severity }) => severity === "error");
  if (error) throw toError(error);
  const { parts, models } = extractModels({ parts: PARTS.map((name) => root[name]), models: root.models });
  const decoder = new ValueDecoder(models, options, (definition) => document.locate(definition));
  const [properties, body, attachments] = withinStack("The message", () => parts.map((each) => decoder.named(each)));
  withinStack("The message", () => decoder.finish());
  const message = new Message(root.header);
  for (const [name, value] of properties) message.properties.set(name, value);
  for (const [name, value] of body) message.body.add(name, value);
  for (const [name, value] of attachments) message.attachments.set(name, value);
  return message;
}
