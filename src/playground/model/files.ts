// Files in and out. A file changes the draft only once it has been read whole.
import type { Fields } from '../../core/checks';
import { checkFileSize, fileError } from '../../io/text';
import {
  DOUBTS,
  type Doubt,
  type DroppedFile,
  type Opened,
  type OpenedData,
  type Progress,
} from '../messages';
import { writeSaved } from '../saved';
import { kindOf } from '../scene';
import { type Attachment, attachmentInForce, withAttachment, withTexts } from './draft';
import type { Editor } from './editor';
import { Engine, type Spawn } from './engine';
import { valueOfField } from './read-draft';
import { Result } from './result';
import { draftOf } from './write-draft';

export interface Source {
  readonly name: string;
  readonly size: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

interface Upload {
  readonly file: Source;
  readonly answers: DroppedFile['answers'];
  /** The doubts that a reading of it has raised. */
  readonly asked: Set<Doubt>;
  /** The scene and its data as this file found or left them. The file is forgotten once either is replaced. */
  anchor: { readonly loads: number; readonly data?: Attachment; readonly text?: string };
}

/** For a problem file that says nothing of time. */
const FIRST_UNTIL = 3;
/** With these the same, the options and the times on the page still suit. */
const LAW = ['flux', 'model', 'storage', 'source', 'rate', 'states', 'interfaces'];

/** The command's flags are fields here. */
function inTermsOfFields(message: string): string {
  return message
    .replace(/--decimal.*/, 'Decimal mark.')
    .replace(/:\n +--values.*/s, ' with Values.')
    .replace('Add --domain a,b', 'Fill in Domain, and open it again')
    .replace(/--([a-z])(olumns|ariable|alues|ime)/g, (_, first, rest) => first.toUpperCase() + rest);
}

export class Files {
  readonly reading: Result<object>;
  readonly writing: Result<object>;
  upload?: Upload;
  private readonly editor: Editor;
  private readonly engines: readonly [reader: Engine, writer: Engine];
  private readonly onChange: () => void;
  private readonly tell: (text: string) => void;
  private serial: number = 0;

  constructor(editor: Editor, spawn: Spawn, onChange: () => void, tell: (text: string) => void) {
    [this.editor, this.onChange, this.tell] = [editor, onChange, tell];
    this.engines = [new Engine(spawn), new Engine(spawn)];
    [this.reading, this.writing] = this.engines.map((engine) => new Result(() => engine.stop(), onChange));
  }

  private get anchor(): Upload['anchor'] {
    const { loads, draft } = this.editor;
    return { loads, data: draft.attachments.initial, text: draft.texts.initial };
  }

  open(file: Source): void {
    this.read({ file, answers: {}, asked: new Set(), anchor: this.anchor });
  }

  answer(doubt: Doubt, text: string): void {
    const { upload } = this;
    if (upload) this.read({ ...upload, answers: { ...upload.answers, [doubt]: text.trim() || undefined } });
  }

  close(): void {
    this.upload = undefined;
    this.reading.forget();
    this.reading.aim(undefined);
  }

  update(): void {
    const [now, then] = [this.anchor, this.upload?.anchor];
    if (then && (now.loads !== then.loads || now.data !== then.data || now.text !== then.text)) this.close();
  }

  /** The solution at the present time. */
  saveCsv(deliver: (text: string) => void): void {
    const { scene, time } = this.editor;
    this.write('There is no CSV to save.', deliver, async (engine, progress) => {
      if (scene && typeof time === 'number') return engine.call(scene, 'csv', time, progress);
      throw new Error('A field has an error.');
    });
  }

  /** The whole state, whether or not it can be solved. */
  saveJson(deliver: (text: string) => void): void {
    const { state, reading } = this.editor;
    this.write('There is no file to save.', deliver, async (engine) => {
      const unused = reading.scene && (await engine.call(reading.scene, 'unused', undefined).catch(() => []));
      return writeSaved(state, unused ?? []);
    });
  }

  private write(
    refusal: string,
    deliver: (text: string) => void,
    work: (engine: Engine, progress: Progress) => Promise<string>,
  ): void {
    const run = async (progress: Progress): Promise<object> => {
      await work(this.engines[1], progress).then(deliver, ({ message }) =>
        this.tell(`${refusal} ${message}`),
      );
      return {};
    };
    this.writing.forget();
    this.writing.aim(String(++this.serial), { look: '', run });
    this.onChange();
  }

  private read(upload: Upload): void {
    const { file, answers, asked } = upload;
    const run = async (): Promise<object> => {
      try {
        checkFileSize(file.name, file.size);
        const bytes = new Uint8Array(await file.arrayBuffer());
        // Nothing can stop the browser's own reading, so its end is where a cancelled one stops.
        if (this.upload !== upload || !this.reading.isWorking) return {};
        const request = { name: file.name, bytes, answers, domain: this.domain() };
        this.take(await this.engines[0].call(undefined, 'read', request), upload);
        return {};
      } catch (error) {
        const { message } = error as Error;
        for (const doubt of DOUBTS) if (message.includes(`--${doubt}`)) asked.add(doubt);
        throw new Error(
          inTermsOfFields(message.startsWith(file.name) ? message : `${file.name}: ${message}`),
        );
      }
    };
    this.close();
    this.upload = upload;
    this.reading.aim(String(++this.serial), { look: '', run });
    this.onChange();
  }

  private domain(): unknown {
    const { draft, reading } = this.editor;
    const field = reading.fields.find(({ id }) => id === 'domain');
    return field && !reading.faults.domain && draft.kind === 'scalar'
      ? valueOfField(draft, field)
      : undefined;
  }

  private take(opened: Opened, upload: Upload): void {
    const { editor } = this;
    if ('state' in opened) editor.load(opened.state);
    else if ('problem' in opened) this.takeProblem(opened.problem, upload.file.name);
    else this.takeData(opened, upload);
  }

  private takeData({ initial, domain, summary, doubt }: OpenedData, upload: Upload): void {
    const { editor } = this;
    if (editor.draft.kind !== 'scalar')
      throw fileError(upload.file.name, 'it holds data for a 1-D scalar law. Choose such an example first.');

    const filled = withAttachment(editor.draft, 'initial', initial, summary);
    if (doubt) upload.asked.add(doubt);
    upload.anchor = { loads: editor.loads, data: attachmentInForce(filled, 'initial'), text: '' };
    editor.change(domain ? withTexts(filled, { domain: domain.join(', ') }) : filled);
  }

  private takeProblem(problem: Fields, name: string): void {
    const { editor } = this;
    const { scene } = editor.reading;
    const isSameLaw =
      scene &&
      kindOf(problem) === editor.draft.kind &&
      LAW.every((key) => JSON.stringify(problem[key]) === JSON.stringify(scene.problem[key]));
    const draft = draftOf(
      isSameLaw ? { ...scene, problem, place: undefined } : { problem, options: {}, until: FIRST_UNTIL },
    );
    editor.load({ draft, time: isSameLaw ? editor.state.time : '0' });
    if (!isSameLaw) this.tell(`${name} holds no times, so Last time is ${FIRST_UNTIL}.`);
  }
}
