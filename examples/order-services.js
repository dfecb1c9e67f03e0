// The services of order-process.xml, which take an order from XML to shipping. Try:
//   propbind run examples/order-process.xml --services examples/order-services.js --var-file orderXml=examples/order.xml
import { loadFactory } from "propbind";
import { directory } from "propbind/node";

const orders = loadFactory("order-mapping.xml", { resources: directory(new URL(".", import.meta.url)) }).mapper();

export default {
  async "Shop/Pricing"(message) {
    const order = orders.read(message.body.get());
    message.body.add("customer", order.customer.userName).add("total", order.total);
    return message;
  },
  async "Shop/Shipping"({ body }) {
    console.log(`Shipping to ${body.get("customer")}. Note: ${body.get("note")}`);
  },
};
