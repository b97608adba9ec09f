/** Enough to name a draft on screen, and to ask the server for the rest. */
export interface KeptDraft {
  id: string;
  name: string;
  size: number;
}

/** A file that the user has chosen, from before its upload until it is imported. Requests about it take turns. */
export class Draft {
  readonly name: string;
  readonly size: number;
  /** Absent for a draft that was resumed. */
  readonly upload?: File;
  /** Known once the server has the file. */
  id?: string;
  /** Of the server's latest answer. A change is refused if another window has made one since. */
  revision?: number;
  /** It is set as soon as an edit is made, while the server may not have it yet. */
  wasEdited = false;
  /** The draft that is deleted once the server has this one. */
  readonly replacedId?: string;
  #lastTurn: Promise<unknown> = Promise.resolve();
  #turns = 0;

  constructor(origin: File | KeptDraft, replacedId?: string) {
    this.replacedId = replacedId;
    this.name = origin.name;
    this.size = origin.size;
    if (origin instanceof File) this.upload = origin;
    else this.id = origin.id;
  }

  get kept(): KeptDraft | undefined {
    return this.id ? { id: this.id, name: this.name, size: this.size } : undefined;
  }

  /** Asked during a turn: whether another one waits for it to end. */
  get isAwaited(): boolean {
    return this.#turns > 1;
  }

  inTurn<Answer>(work: () => Promise<Answer>): Promise<Answer> {
    this.#turns++;
    const turn = this.#lastTurn.then(work).finally(() => this.#turns--);
    this.#lastTurn = turn.catch(() => {});
    return turn;
  }

  async whenIdle(): Promise<void> {
    while (this.#turns > 0) await this.#lastTurn;
  }
}
