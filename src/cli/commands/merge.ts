import { Command } from "commander";
import { printable } from "../../errors/code-frame.js";
import { type Problem, PropbindError } from "../../errors/index.js";
import { toProblem } from "../../errors/propbind-error.js";
import type { MergeOptions } from "../../merge/index.js";
import type { SaveOptions } from "../../node/replace.js";
import { openDocument } from "../../process/index.js";
import { decode } from "../../xmlio/encoding/decode.js";
import { wholeNumber, withLimitOptions } from "../inputs.js";
import { type Run, withInPlaceOption, writeResult } from "../io.js";
import { loadMapper, type OpenFlags, withMappingOption } from "../open-file.js";
import { count } from "../report.js";
import { isSchemaFile, schemaAt, schemaFilesOf, withSchemaOption } from "../schemas.js";
import { encodedLike, withFileNames } from "../versions.js";

interface MergeFlags extends OpenFlags, SaveOptions, Pick<MergeOptions, "markerSize"> {
  schema?: string[];
  output?: string;
  name?: string;
}

type Versions = [base: Uint8Array, ours: Uint8Array, theirs: Uint8Array];

interface Outcome {
  bytes: Uint8Array;
  conflicts: string[];
}

/** The problems of a text by the schema, by the mapping, or else by the format that its root shows, if we know that. */
async function checkerOf(flags: MergeFlags): Promise<(text: string) => Problem[]> {
  const schemas = schemaFilesOf(flags);
  const schema = schemas && (await schemaAt(schemas, flags));
  const mapper =
    flags.mapping === undefined || isSchemaFile(flags.mapping) ? undefined : await loadMapper(flags.mapping, flags);
  return (text) => {
    try {
      const own = schema && !mapper ? [] : (mapper ? mapper.open(text, flags) : openDocument(text, flags)).problems;
      return [...(schema?.validate(text, flags) ?? []), ...own.filter(({ code }) => code !== "migrated")];
    } catch (error) {
      if (!(error instanceof PropbindError)) throw error;
      return error.code === "wrong-root" && !mapper ? [] : [toProblem(error)];
    }
  };
}

async function mergeAsXml(versions: Versions, files: string[], flags: MergeFlags): Promise<Outcome> {
  const { mergeXml } = await import("../../merge/index.js");
  const { inOurForm } = await import("../../merge/texts.js");
  const [base, ours, theirs] = files;
  const options = { ...flags, check: await checkerOf(flags) };
  const merged = withFileNames({ base, ours, theirs }, () => mergeXml(...versions, options));
  // Where we have changed nothing, the result is their text, which may have other line ends and another encoding.
  const [old, own] = versions.map((bytes) => decode(bytes, flags).text);
  const text = old === own ? inOurForm({ base: old, ours: own, theirs: merged.text }).theirs : merged.text;
  return {
    bytes: encodedLike(versions[1], text, flags),
    conflicts: merged.conflicts.map(({ path, message }) => `${path}: ${message}`),
  };
}

/** Merges the bytes, so that a file in no encoding that we can read loses none. UTF-16 has no lines of bytes. */
async function mergeAsLines(versions: Versions, flags: MergeFlags): Promise<Outcome> {
  const { mergeLines, withMarkers } = await import("../../merge/sequences.js");
  const isWide = versions.some((bytes) => bytes.subarray(0, 4).includes(0));
  const texts = versions.map((bytes) => (isWide ? decode(bytes, flags).text : Buffer.from(bytes).toString("latin1")));
  const merged = mergeLines(...(texts as [string, string, string]));
  const text = merged.isClean ? merged.ours : withMarkers(merged, flags.markerSize);
  const bytes = isWide ? encodedLike(versions[1], text, flags) : Buffer.from(text, "latin1");
  return { bytes, conflicts: merged.isClean ? [] : ["Both sides have changed the same lines."] };
}

export function merge(run: Run): Command {
  return withLimitOptions(withMappingOption(withSchemaOption(withInPlaceOption(new Command("merge")))))
    .description("merge two versions of an XML file into ours, as a merge driver for git; exit 1 on a conflict")
    .argument("<base>", "the version that both come from")
    .argument("<ours>", "our version, which gets the result")
    .argument("<theirs>", "their version")
    .option("-o, --output <file>", 'write here, and leave our file as it is ("-" is standard output)')
    .option("--name <path>", "how messages name the file (default: our file)")
    .option("--marker-size <count>", "the length of conflict markers (default: 7)", wholeNumber)
    .addHelpText(
      "after",
      "\nExample:\n  propbind merge base.xml ours.xml theirs.xml -o merged.xml\n  git config merge.xml.driver 'propbind merge %O %A %B --marker-size %L --name %P'",
    )
    .action(async (base: string, ours: string, theirs: string, flags: MergeFlags) => {
      const files = [base, ours, theirs];
      const versions = (await Promise.all(
        files.map(async (file) => (await run.inputs.read(file, flags)).bytes),
      )) as Versions;
      const say = (message: string): unknown => run.stderr.write(`${printable(`${flags.name ?? ours}: ${message}`)}\n`);
      const { bytes, conflicts } = await mergeAsXml(versions, files, flags).catch((error) => {
        const isUnreadable = ["malformed-xml", "bad-encoding"].includes(error?.code) && files.includes(error.file);
        if (!isUnreadable) throw error;
        run.stderr.write(run.format({ ...toProblem(error), severity: "warning" }));
        say(
          `The ${["base", "version of ours", "version of theirs"][files.indexOf(error.file)]} cannot be read as XML, so the files are merged by lines.`,
        );
        return mergeAsLines(versions, flags);
      });
      await writeResult(run, flags.output ?? ours, bytes, flags);
      for (const conflict of conflicts) say(`conflict: ${conflict}`);
      if (conflicts.length > 0) say(`${count(conflicts.length, "conflict")}.`);
      run.failed = conflicts.length > 0;
    });
}
