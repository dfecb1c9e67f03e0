import { Message, readMessage, writeMessage } from "propbind/message";

/** A message with one value in its body, under the name "v". */
export function holding(value) {
  const message = new Message();
  message.body.add("v", value);
  return message;
}

/** A value as it arrives. */
export const through = (value, options) => readMessage(writeMessage(holding(value), options), options).body.get("v");
