// The part of saxen that is used. It ships no types.
declare module 'saxen' {
  export class Parser {
    on(event: 'openTag', hook: (tag: string, attributes: () => Record<string, string>) => void): this;
    on(event: 'closeTag' | 'cdata' | 'text', hook: (text: string) => void): this;
    on(event: 'error' | 'warn', hook: (error: Error) => void): this;
    parse(xml: string): Error | null;
  }
}
