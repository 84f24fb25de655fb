import { Refusal } from '../../messages/message.ts';

export function busy(cause: string): Refusal {
  return Refusal.of('busy', { text: `${cause} Try again after the time in Retry-After.` });
}

export function memoryInUse(): Refusal {
  return busy('Other requests hold the memory that this one needs.');
}
