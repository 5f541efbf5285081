// The present frame: its two pictures, its shocks, and how it was found.
import { brief } from '../../core/text';
import type { Frame } from '../messages';
import { fieldBlamed } from '../model/read-draft';
import type { Session } from '../model/session';
import { byId, make, morph, onChange, patch } from './dom';
import { Panel } from './panel';
import { Status } from './status';

export const shown = (value: number, digits: number = 5): string => brief(value, digits).replace('-', '−');

function showNumbers(frame: Frame | undefined): void {
  const { shocks = [], shockNote = '', facts = [], warnings = [] } = frame ?? {};
  const rows = shocks.map(({ kind, x, left, right, speed }) =>
    make(
      'tr',
      {},
      ...[kind, ...[x, left, right, speed].map((value) => shown(value))].map((cell) => make('td', {}, cell)),
    ),
  );
  const note = shockNote ? [make('tr', {}, make('td', { colSpan: 5, className: 'muted' }, shockNote))] : [];
  morph(byId('shocks'), [...rows, ...note]);
  morph(
    byId('facts'),
    facts.map(([name, value]) => make('div', {}, make('dt', {}, name), make('dd', {}, value))),
  );
  const messages = new Set(warnings.map(({ message }) => message));
  morph(
    byId('warnings'),
    [...messages].map((message) => make('li', {}, message)),
  );
  byId('drawn').textContent = frame ? `at t = ${frame.time}${frame.isRough ? ', roughly' : ''}` : '';

  if (frame) byId('profile').dataset.time = String(frame.time);
  else delete byId('profile').dataset.time;
}

export class SolutionView {
  readonly profile: Panel = new Panel('profile');
  private readonly flux: Panel = new Panel('flux-plot');
  private readonly session: Session;
  private readonly status: Status;
  private readonly showNumbers = onChange(showNumbers);

  constructor(session: Session) {
    this.session = session;
    this.status = new Status('profile-status', session, session.frame);
  }

  render(): void {
    const { frame, isMoving } = this.session;
    // In a motion each frame is a little behind, and says its own time.
    const isOld =
      frame.value !== undefined && !frame.fresh && !(isMoving && frame.isWorking && !frame.isSlow);
    this.profile.show(frame.value?.profile, isOld);
    this.flux.show(frame.value?.flux, isOld);
    for (const id of ['numbers', 'shock-table']) byId(id).classList.toggle('old', isOld);
    for (const id of ['flux-old', 'shocks-old']) patch(byId(id), { hidden: !isOld });
    this.showNumbers(frame.value);
    this.status.render([isOld ? 'Out of date.' : '', this.cause()].join(' ').trim());
  }

  /** Why there is no present frame. An error that stands beside its field is only pointed to. */
  private cause(): string {
    const { frame, editor } = this.session;
    const { fields, faults } = editor.reading;
    const message = frame.failure?.message ?? '';
    const blamed = fieldBlamed(fields, message);
    const field = fields.find(({ id, section }) => section !== 'view' && (id in faults || id === blamed));
    if (editor.activity === 'typing') return '';
    return field ? `See the error under “${field.label}”.` : message;
  }
}
