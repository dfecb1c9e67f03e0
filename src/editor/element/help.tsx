import type { JSX } from "preact";

const BLOCKS = /<\/?(p|br|ul|ol|li|div|pre)\s*\/?>/gi;
const INLINE = /<\/?(b|i|em|strong|code|tt|a)(\s+href=[^>]*)?>/gi;

/** Descriptors and schemas often have their help in HTML or Markdown. It is shown as its words. */
export function Help({ text }: { text: string | null }): JSX.Element | null {
  const words = text
    ?.replace(BLOCKS, " ")
    .replace(INLINE, "")
    .replace(/`([^`]*)`/g, "$1");
  return words ? <p class="help">{words}</p> : null;
}

/** The XML comments that stand on one side of a row's element. */
export function Comments({ texts = [] }: { texts?: string[] }): JSX.Element {
  return (
    <>
      {texts.map((text) => (
        <p class="comment" role="note">
          {text}
        </p>
      ))}
    </>
  );
}
