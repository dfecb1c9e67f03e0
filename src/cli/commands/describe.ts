import { Command } from "commander";
import { type ObjectDescriptor, type PropertyDescriptor, toJsonSchema } from "../../descriptors/index.js";
import { printable } from "../../errors/code-frame.js";
import { type DescriptorFlags, loadDescriptors, withDescriptorOptions } from "../descriptor-options.js";
import type { Run } from "../io.js";
import { toJson } from "../json.js";
import { withMappingOption } from "../open-file.js";

function fieldLines(described: ObjectDescriptor | PropertyDescriptor): string[] {
  return Object.entries(described).flatMap(([key, value]) => {
    const source = described.sources[key];
    if (source === undefined || key === "name" || key === "objectClass") return [];
    return [`  ${key.padEnd(20)}${typeof value === "string" ? value : JSON.stringify(value)}  (${source})`];
  });
}

export function describe(run: Run): Command {
  const command = new Command("describe").option("--json", "print JSON").option("--schema", "print a JSON Schema");
  return withDescriptorOptions(withMappingOption(command))
    .description("print a type's descriptor, and the file that each field came from")
    .argument("<type>", "the name of the type")
    .addHelpText("after", "\nExample:\n  propbind describe jpdl3.TaskNode --set analyst")
    .action(async (type: string, flags: DescriptorFlags & { json?: boolean; schema?: boolean }) => {
      const { descriptors } = await loadDescriptors(flags);
      const descriptor = descriptors.getDescriptor(type, {
        throwError: true,
        locale: flags.locale,
      }) as ObjectDescriptor;
      const lines = [
        descriptor.objectClass,
        ...fieldLines(descriptor),
        ...descriptor.properties.flatMap((property) => ["", property.name, ...fieldLines(property)]),
      ];
      if (flags.schema) run.stdout.write(toJson(toJsonSchema(descriptors, type, flags)));
      else run.stdout.write(flags.json ? toJson(descriptor) : `${printable(lines.join("\n"))}\n`);
      for (const problem of descriptor.problems) run.stderr.write(run.format(problem));
    });
}
