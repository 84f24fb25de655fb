/** After this many steps in a row without a gain, only rounding is left. */
const MAX_IDLE_STEPS = 4;

/** The one rule by which a Newton or interior-point solver gives up. Each says for itself what a gain is. */
export class Progress {
  steps = 0;
  private idle = 0;
  private readonly maxSteps: number;

  constructor(maxSteps: number) {
    this.maxSteps = maxSteps;
  }

  /** Counts a step. One that is still far from the answer counts as a gain: there, progress may be slow but real. */
  step(hasGained: boolean): void {
    this.steps++;
    this.idle = hasGained ? 0 : this.idle + 1;
  }

  get isStalled(): boolean {
    return this.steps >= this.maxSteps || this.idle >= MAX_IDLE_STEPS;
  }
}
