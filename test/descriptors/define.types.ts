// What the compiler accepts and refuses of descriptors in code, and of the functions that they name.
import { defineDescriptor, type RowContext, type SheetOptions, x } from "propbind";

const Server = x.object({ host: x.attribute(), port: x.attribute(x.int) });
class Host {
  address = "";
  ping(): void {}
}

defineDescriptor(Server, { labelProperty: "host", properties: { port: { required: true } } });
defineDescriptor(Host, { properties: { address: { displayName: "IP" } } });
defineDescriptor("demo.Any", { properties: { whatever: {} } });
// @ts-expect-error: there is no such property
defineDescriptor(Server, { properties: { prot: {} } });
// @ts-expect-error: a method is no property
defineDescriptor(Host, { properties: { ping: {} } });
// @ts-expect-error: there is no such property
defineDescriptor(Server, { labelProperty: "name" });

export const options: SheetOptions = {
  choices: { near: ({ object }: RowContext<Host>) => [object.address] },
  listeners: { reset: ({ edit }) => edit({ op: "set", path: "port", text: "" }) },
};
