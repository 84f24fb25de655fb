import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

interface FieldProps {
  readonly label: string;
  readonly value: number;
  /** 100 shows a fraction as a percentage. */
  readonly scale?: number;
  readonly step?: number;
  readonly isInvalid?: boolean;
  readonly onChange: (value: number) => void;
}

export function NumberField({ label, value, scale = 1, step, isInvalid, onChange }: FieldProps): JSX.Element {
  // What was typed stays as it is, for as long as it means the value.
  const [typed, setTyped] = useState({ text: '', value: NaN });
  const onInput = ({ value: text, valueAsNumber }: HTMLInputElement): void => {
    const next = { text, value: Number((valueAsNumber / scale).toPrecision(15)) };
    setTyped(next);
    onChange(next.value);
  };
  return (
    <input
      type="number"
      step={step ?? 'any'}
      aria-label={label}
      aria-invalid={isInvalid}
      value={
        Object.is(typed.value, value) ? typed.text : Number((value * scale).toPrecision(scale === 1 ? 15 : 4))
      }
      onInput={(event) => onInput(event.currentTarget)}
    />
  );
}
