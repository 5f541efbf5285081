export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Strings among the children become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Sets only what differs, so that a caret stays in its place and the page is not laid out again. */
export function patch<Kind extends HTMLElement>(element: Kind, properties: Partial<Kind>): void {
  for (const key of Object.keys(properties) as (keyof Kind)[])
    if (element[key] !== properties[key]) element[key] = properties[key] as Kind[keyof Kind];
}

/** Like `replaceChildren`, but a child that stays keeps the focus. */
export function arrange(parent: Element, children: readonly Element[]): void {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  for (const [k, child] of children.entries())
    if (parent.children[k] !== child) parent.insertBefore(child, parent.children[k] ?? null);
}

/** Makes `parent` hold the same as `children`. Elements of the same shape are kept, so that only the text that differs is laid out again. */
export function morph(parent: Node, children: readonly Node[]): void {
  while (parent.childNodes.length > children.length) parent.lastChild?.remove();
  for (const [k, child] of children.entries()) {
    const old = parent.childNodes[k];
    if (old === undefined) parent.appendChild(child);
    else if (old.isEqualNode(child)) continue;
    else if (old instanceof Text && child instanceof Text) old.data = child.data;
    else if (old.cloneNode().isEqualNode(child.cloneNode())) morph(old, Array.from(child.childNodes));
    else old.replaceWith(child);
  }
}

/** Makes a function do nothing while its arguments stay the same. */
export function onChange<Values extends unknown[]>(
  show: (...values: Values) => void,
): (...values: Values) => void {
  let last: Values | undefined;
  return (...values) => {
    if (last?.every((value, k) => value === values[k])) return;
    last = values;
    show(...values);
  };
}

/** A formula's error ends in an excerpt with a caret under it. A line may wrap, so the character is marked instead. */
export function showMessage(element: HTMLElement, message: string): void {
  if (element.dataset.message === message) return;
  element.dataset.message = message;
  const [, sentence, excerpt, indent] = /^(.*)\n {2}(.*)\n {2}( *)\^$/s.exec(message) ?? [];
  if (sentence === undefined) {
    element.replaceChildren(message);
    return;
  }
  const [marked = '\u00a0', ...rest] = excerpt.slice(indent.length);
  const code = make('code', {}, excerpt.slice(0, indent.length), make('mark', {}, marked), rest.join(''));
  element.replaceChildren(sentence, code);
}

export function download(name: string, type: string, content: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

/** Chromium takes a quick drag for a fling even where nothing scrolls, and spends the next tap on stopping it. */
export function preventFlings(element: HTMLElement, isDragging: () => boolean): void {
  element.addEventListener('touchmove', (event) => isDragging() && event.preventDefault(), {
    passive: false,
  });
}
