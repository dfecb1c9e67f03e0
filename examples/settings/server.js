// A settings panel whose sheet lives on the server. Run it with `node examples/settings/server.js`, and open the address.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { DescriptorManager, PropertySheet, x } from "propbind";
import { directory } from "propbind/node";

const Server = x.object(
  {
    host: x.attribute(),
    region: x.attribute(),
    zone: x.attribute(),
    proxied: x.attribute(x.boolean),
    proxy: x.attribute(),
  },
  { name: "Server" },
);
const document = x.mapper("server", Server).open('<server host="example.org"/>');

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const sheet = new PropertySheet(document, {
  descriptors: new DescriptorManager({ resources: directory(here("resources")) }),
  choices: { zones: ({ object }) => ["a", "b"].map((zone) => `${object.region}-${zone}`) },
  messages: { de: { "{label} is required.": "{label} fehlt.", "(none)": "(keine)" } },
});

const FILES = new Map([
  ["/", [here("index.html"), "text/html"]],
  ["/page.js", [here("page.js"), "text/javascript"]],
  ["/propbind.js", [fileURLToPath(new URL("browser/propbind.js", import.meta.resolve("propbind"))), "text/javascript"]],
]);

/** A sheet checks the shape of each edit itself, so a body can be passed on as it is. */
async function answer(request) {
  const { pathname, searchParams } = new URL(request.url, "http://localhost");
  const [file, type] = FILES.get(pathname) ?? [];
  if (file) return [200, type, await readFile(file)];
  if (pathname === "/server.xml") return [200, "application/xml", document.toString()];
  if (pathname !== "/sheet") return [404, "text/plain", "There is no such page."];
  // Another site's page cannot send this type without asking first.
  const hasEdit = request.method === "POST" && request.headers["content-type"] === "application/json";
  const edit = hasEdit ? await json(request).catch(() => null) : undefined;
  sheet.locale = searchParams.get("lang") === "de" ? "de" : undefined;
  const result = hasEdit ? sheet.apply(edit) : undefined;
  const status = result?.problems[0]?.code === "invalid-argument" ? 400 : 200;
  return [status, "application/json", JSON.stringify({ result, snapshot: sheet.getSnapshot() })];
}

const server = createServer(async (request, response) => {
  const [status, type, body] = await answer(request).catch((error) => [500, "text/plain", error.message]);
  response.writeHead(status, { "content-type": `${type}; charset=utf-8` }).end(body);
});
server.listen(Number(process.env.PORT ?? 0), "127.0.0.1", () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
);
