type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Makes any text safe inside an element or an attribute. */
export function escapeXml(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A length in pixels, to a hundredth. */
export function pixels(value: number): number {
  return Math.round(100 * value) / 100;
}

/** `content` is markup, so a user's text must go through `text`. */
export function element(name: string, attributes: Attributes, content?: string): string {
  const list = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) => ` ${key}="${typeof value === 'number' ? pixels(value) : escapeXml(value as string)}"`,
    )
    .join('');
  return content === undefined ? `<${name}${list}/>` : `<${name}${list}>${content}</${name}>`;
}

export function text(attributes: Attributes, content: string): string {
  return element('text', attributes, escapeXml(content));
}

/** A text's width at the usual size, near enough, since there is no DOM to measure with. */
export function widthOf(content: string): number {
  return 7.4 * content.length - 3.6 * (content.match(/[ .,:;'()iljtfr-]/g)?.length ?? 0);
}

/** The text, cut short if it is wider than `room`. */
export function fitted(content: string, room: number): string {
  const width = widthOf(content);
  return width <= room
    ? content
    : `${content.slice(0, Math.max(1, Math.floor((content.length * room) / width) - 2))}…`;
}
