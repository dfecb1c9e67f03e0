import { render } from "preact";
import { defineSheetElement } from "../element/sheet-element.js";
import { App } from "./app.js";
import { Client } from "./client.js";
import "./page.css";

defineSheetElement();
const client = new Client(new URLSearchParams(location.search).get("key") ?? "");
client.send({ type: "state" }).then((reply) => {
  render(reply ? <App client={client} /> : <p class="failure">{client.failure?.message}</p>, document.body);
  return reply && client.watch();
});
