import { type ReadonlySignal, signal } from '@preact/signals';
import { INITIAL, type State, type Transition } from './state.ts';

/** Holds one state, which only a transition can change. A view that reads `state.value` is redrawn when it does. */
export class Store {
  readonly #state = signal(INITIAL);
  readonly state: ReadonlySignal<State> = this.#state;

  get current(): State {
    return this.#state.peek();
  }

  nextChange(): Promise<void> {
    const before = this.current;
    return new Promise((resolve) => {
      const stop = this.state.subscribe((state) => {
        if (state === before) return;
        stop();
        resolve();
      });
    });
  }

  apply(transition: Transition): void {
    this.#state.value = transition(this.current);
  }
}
