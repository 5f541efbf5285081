// What stands on a result that is in work, cancelled, refused or out of date.
import type { Result } from '../model/result';
import type { Session } from '../model/session';
import { byId, make, patch, showMessage } from './dom';

export class Status {
  private readonly box: HTMLElement;
  private readonly text: HTMLElement = make('span');
  private readonly bar: HTMLProgressElement = make('progress', { ariaLabel: 'Progress' });
  private readonly button: HTMLButtonElement = make('button', { type: 'button' });
  private readonly result: Result<object>;

  constructor(id: string, session: Session, result: Result<object>) {
    [this.box, this.result] = [byId(id), result];
    this.box.append(this.text, this.bar, this.button);
    this.button.addEventListener('click', () =>
      result.isWorking ? session.cancel(result) : session.retry(result),
    );
  }

  /** `message` is shown unless the result is slow. */
  render(message: string, working: string = 'Working…'): void {
    const { isSlow, progress, failure } = this.result;
    patch(this.box, { hidden: !isSlow && message === '' });
    // A passing state appears only after a moment, so that quick work does not flicker.
    this.box.classList.toggle('passing', !isSlow && failure === undefined);
    showMessage(this.text, isSlow ? working : message);
    patch(this.bar, { hidden: !isSlow });
    if (isSlow && progress) this.bar.value = progress;
    else this.bar.removeAttribute('value');
    patch(this.button, {
      hidden: !isSlow && !failure?.isCancelled,
      textContent: isSlow ? 'Cancel' : 'Try again',
    });
  }
}
