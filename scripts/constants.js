import { readdirSync, readFileSync } from "node:fs";

const resources = new URL("../resources/", import.meta.url);

/** The descriptors that the package ships, by their paths. */
function shippedDescriptors() {
  const paths = readdirSync(resources, { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  const descriptors = paths.filter((path) => path.endsWith("Prop.xml")).sort();
  return Object.fromEntries(descriptors.map((path) => [path, readFileSync(new URL(path, resources), "utf8")]));
}

/** The constants that the source declares, and that each build and the tests fill in. */
export const CONSTANTS = { SHIPPED_DESCRIPTORS: JSON.stringify(shippedDescriptors()) };
