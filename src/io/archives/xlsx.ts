// Excel's workbooks (ECMA-376): a zip of XML parts, which find each other through lists of relationships.
import { type CellFormat, formatOf } from './cell-formats';
import { damaged, type Gathering } from './gathering';
import { type Book, SheetReader, TextCollector } from './sheet';
import { type Attributes, unescaped, type Visitor, walkXml } from './xml';
import type { Members } from './zip';

interface Relationship {
  /** The last word of its type, such as `worksheet`. */
  readonly type: string;
  readonly path: string;
}

const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';

function resolve(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (target.startsWith('/') ? target : folder + target).split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export class Workbook {
  /** By paths in lower case, since case does not count in them. Each is taken out when read, so none is inflated twice. */
  private readonly unread: Map<string, () => Uint8Array>;
  /** The main part, which in other Office files is no workbook. */
  readonly path: string | undefined;

  constructor(
    private readonly into: Gathering,
    members: Members,
  ) {
    this.unread = new Map(Array.from(members, ([path, read]) => [path.toLowerCase(), read]));
    this.path = [...this.relationships('').values()].find(({ type }) => type === 'officeDocument')?.path;
  }

  private walk(path: string, visitor: Visitor): void {
    const read = this.unread.get(path.toLowerCase());
    if (read === undefined) throw damaged(this.into.name, `its part ${path} is missing`);
    this.unread.delete(path.toLowerCase());
    walkXml(this.into.name, path, read(), visitor);
  }

  private relationships(path: string): Map<string, Relationship> {
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    const found = new Map<string, Relationship>();
    this.walk(`${folder}_rels/${path.slice(folder.length)}.rels`, {
      open: (tag, attributes) => {
        if (tag !== 'Relationship') return;
        this.into.claim('variables or parts', 1);
        const { Id = '', Type = '', Target = '' } = attributes();
        found.set(Id, {
          type: Type.slice(Type.lastIndexOf('/') + 1),
          path: resolve(folder, unescaped(Target)),
        });
      },
    });
    return found;
  }

  private strings(path: string): string[] {
    const strings: string[] = [];
    const collector = new TextCollector();
    this.walk(path, {
      open: (tag, attributes) => collector.open(tag, attributes),
      text: (text) => collector.text(text),
      close: (tag) => {
        collector.close(tag);
        if (tag !== 'si') return;
        this.into.claim('texts', 1);
        strings.push(collector.take());
      },
    });
    return strings;
  }

  /** The format of each style that a cell may have. */
  private formats(path: string): CellFormat[] {
    const codes = new Map<number, string>();
    const ids: number[] = [];
    // The same tags stand in the lists of named and conditional styles.
    let list = '';
    this.walk(path, {
      open: (tag, attributes) => {
        if (tag === 'numFmts' || tag === 'cellXfs') list = tag;
        if (!((list === 'numFmts' && tag === 'numFmt') || (list === 'cellXfs' && tag === 'xf'))) return;
        this.into.claim('styles', 1);
        const { numFmtId = 0, formatCode = '' } = attributes();
        if (tag === 'xf') ids.push(Number(numFmtId));
        else codes.set(Number(numFmtId), unescaped(formatCode));
      },
      close: (tag) => {
        if (tag === list) list = '';
      },
    });
    return ids.map((id) => formatOf(id, codes.get(id)));
  }

  private readSheet(name: string, path: string, book: Book): void {
    const reader = new SheetReader(this.into, name, book);
    this.walk(path, reader);
    this.into.sheets.push({ name, rows: reader.rows });
    if (reader.uncalculated !== undefined)
      this.into.others.push({
        name: `${name}, from row ${reader.uncalculated}`,
        kind: 'formulas with no saved result, which a spreadsheet gives them when it recalculates and saves the file',
      });
  }

  /** Reads every sheet of the workbook whose main part is at `path`. */
  read(path: string): void {
    const sheets: Attributes[] = [];
    let [is1904, isStale] = [false, false];
    this.walk(path, {
      open: (tag, attributes) => {
        if (tag === 'workbookPr') is1904 ||= isTrue(attributes().date1904);
        if (tag === 'calcPr') isStale = isTrue(attributes().fullCalcOnLoad);
        if (tag !== 'sheet') return;
        this.into.claim('variables or parts', 1);
        sheets.push(attributes());
      },
    });
    const related = this.relationships(path);
    const [strings, styles] = ['sharedStrings', 'styles'].map((wanted) =>
      [...related.values()].find(({ type }) => type === wanted),
    );
    const book: Book = {
      strings: strings ? this.strings(strings.path) : [],
      formats: styles ? this.formats(styles.path) : [],
      is1904,
      isStale,
    };
    for (const sheet of sheets) {
      const name = unescaped(sheet.name ?? '');
      const part = related.get(Object.entries(sheet).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
      if (part?.type === 'worksheet') this.readSheet(name, part.path, book);
      else
        this.into.others.push({
          name,
          kind: part?.type === 'chartsheet' ? 'a chart' : 'a sheet with no cells',
        });
    }
  }
}
