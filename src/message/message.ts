import { Body } from "./body.js";

/** Where a message goes, and what it answers. */
export interface Header {
  id?: string;
  to?: string;
  replyTo?: string;
  faultTo?: string;
  /** The id of the message that this one answers. */
  relatesTo?: string;
}

/** A header, and named values in a body, in properties and in attachments. `writeMessage` turns it into XML. */
export class Message {
  readonly header: Header;
  readonly body = new Body();
  /** Data about the message, such as for routing. */
  readonly properties = new Map<string, unknown>();
  readonly attachments = new Map<string, unknown>();

  constructor(header: Header = {}) {
    this.header = { ...header };
  }
}
