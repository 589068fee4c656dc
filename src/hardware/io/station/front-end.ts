/** A front-end computer, which hands the monitor jobs from its clients and returns their output. */
import { type Deck, type Reply, request } from './protocol.js';
import { Station, type StationState } from './station.js';

export const FRONT_END_CHANNEL = 4;

/** The monitor has room for eight jobs, and the operator keeps half. */
const MOST_JOBS = 4;

export interface Client {
  line: (text: string) => void;
  /** The last word: how the job ended, or why it was refused. */
  end: (text: string) => void;
}

export class FrontEnd extends Station {
  readonly name = 'a front end';
  readonly channelType = 'high-speed';

  private readonly waiting = new Map<Client, Deck>();
  /** By tag, the jobs that have gone to the monitor. A client that has left leaves undefined. */
  private readonly jobs = new Map<number, Client | undefined>();

  submit(deck: Deck, client: Client): void {
    this.waiting.set(client, deck);
    this.admit();
  }

  /** The client has gone, so its job goes too. */
  cancel(client: Client): void {
    this.waiting.delete(client);
    for (const [tag, owner] of this.jobs) {
      if (owner === client) {
        this.jobs.set(tag, undefined);
        this.queueMessage(request('drop', { tag }));
      }
    }
  }

  /** Connections are not in a snapshot, so the jobs that had them are dropped. */
  override restore(state: StationState & { tags: number[] }): void {
    const { tags, ...station } = state;
    super.restore(station);
    for (const tag of tags) {
      this.jobs.set(tag, undefined);
      this.queueMessage(request('drop', { tag }));
    }
  }

  override save(): StationState & { tags: number[] } {
    return { ...super.save(), tags: [...this.jobs.keys()] };
  }

  protected hear({ kind, tag, text }: Reply): void {
    const client = this.jobs.get(tag);
    if (kind === 'print' || kind === 'log') {
      client?.line(text);
    } else if (kind === 'accept' && client === undefined) {
      // The client left while its deck was still waiting, and the first drop found no job.
      this.queueMessage(request('drop', { tag }));
    } else if (kind === 'exited' || kind === 'aborted' || kind === 'refuse') {
      client?.end(kind === 'refuse' ? `Job refused: ${text}` : text);
      this.jobs.delete(tag);
      this.admit();
    }
  }

  private admit(): void {
    for (const [client, deck] of this.waiting) {
      if (this.jobs.size < MOST_JOBS) {
        this.waiting.delete(client);
        this.jobs.set(this.queueDeck(deck, 'run'), client);
      }
    }
  }
}
