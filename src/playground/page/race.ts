// The race's button and its lanes.
import { brief } from '../../core/text';
import { BACKENDS } from '../model/race';
import type { Session } from '../model/session';
import { byId, patch } from './dom';

const INVITATION = 'Times the problem and the method on screen with both backends, on your own machine.';

export function watchRace(session: Session): () => void {
  const [{ race }, button] = [session, byId<HTMLButtonElement>('race')];
  button.addEventListener('click', () => (race.isWorking ? session.cancel(race) : session.startRace()));
  return () => {
    const { fresh, isWorking, progress = 0, failure } = race;
    patch(button, { textContent: isWorking ? 'Stop' : 'Race', disabled: session.editor.scene === undefined });
    for (const [k, backend] of BACKENDS.entries()) {
      const value = fresh ? fresh.ms[k] / Math.max(...fresh.ms) : progress;
      patch(byId<HTMLProgressElement>(`${backend}-bar`), { value });
      patch(byId(`${backend}-time`), { textContent: fresh ? `${brief(fresh.ms[k], 3)} ms` : '' });
    }
    const text = fresh?.verdict ?? failure?.message ?? (isWorking ? 'The two are taking turns…' : INVITATION);
    patch(byId('race-result'), { textContent: text });
  };
}
